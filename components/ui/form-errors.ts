import type { ActionFailure } from "./call-action";

export interface FormErrors {
  fields: ReadonlyMap<string, string>;
  /** What no field on the form can show. */
  general: readonly string[];
}

/** Hands each error to its field, `recipients.2` to `recipients`, and keeps the rest so that none is lost. */
export function placeErrors(failure: ActionFailure, fieldNames: readonly string[]): FormErrors {
  const fields = new Map<string, string>();
  const unplaced: string[] = [];

  for (const [path, [message = ""]] of Object.entries(failure.fields ?? {})) {
    const name = fieldNames.includes(path) ? path : fieldNames.find((name) => path.startsWith(`${name}.`));
    if (name === undefined) unplaced.push(path === "" ? message : `${path}: ${message}`);
    else if (!fields.has(name)) fields.set(name, message);
  }
  return { fields, general: fields.size + unplaced.length === 0 ? [failure.message] : unplaced };
}
