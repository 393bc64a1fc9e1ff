import { PolicyError } from "../errors.ts";

export class UnforeseeableChangeError extends PolicyError {
  override name = "UnforeseeableChangeError";

  constructor(rule: string, field: string, why: string) {
    super(`"${rule}" cannot be checked after the change to "${field}": ${why}`);
  }
}
