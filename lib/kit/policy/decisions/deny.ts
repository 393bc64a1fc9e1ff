import { wrap, type ReasonType, type Verdict } from "../conditions/condition.ts";
import { NONE } from "../conditions/node.ts";
import { refuseUnknownOptions } from "../options.ts";
import type { DenialClass } from "./not-authorized-error.ts";

export function deny<const Code extends string = "denied", Details extends object | undefined = undefined>(
  code: Code = "denied" as Code,
  details?: Details,
  options?: { error?: DenialClass },
): Verdict<ReasonType<NoInfer<Code>, NoInfer<Details>>> {
  refuseUnknownOptions("deny()", options, ["error"]);
  return wrap({ op: "because", part: NONE, code, details, error: options?.error });
}
