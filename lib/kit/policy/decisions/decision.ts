import type { ReasonType } from "../conditions/condition.ts";
import type { BecauseNode, RuleNode } from "../conditions/node.ts";

/** Why a rule said no. A denial that names no reason has the code `denied`. */
export type Reason<Known = ReasonType> = Known & {
  policy: string;
  rule: string;
  /** The reasons of the rule that this one deferred to. */
  causes?: Reason[];
};

export interface Decision<Known = ReasonType> {
  allowed: boolean;
  /** The reasons' messages, without repeats. Empty when allowed. */
  message: string;
  reasons: Reason<Known>[];
}

/** A reason, still tied to the nodes that gave it. */
export interface Cause {
  origin: RuleNode;
  label: BecauseNode | undefined;
  causes: readonly Cause[];
}

export interface Wording {
  ofCode(origin: RuleNode, label: BecauseNode): string | undefined;
  ofRule(origin: RuleNode): string;
}

export function allowed(): Decision {
  return { allowed: true, message: "", reasons: [] };
}

export function denied(causes: readonly Cause[], wording: Wording): Decision {
  const messages = new Set(causes.flatMap((cause) => messagesOf(cause, wording)));
  return { allowed: false, message: [...messages].join(" "), reasons: causes.map(toReason) };
}

function messagesOf({ origin, label, causes }: Cause, wording: Wording): string[] {
  const own = label === undefined ? undefined : wording.ofCode(origin, label);
  if (own !== undefined) return [own];
  return causes.length > 0 ? causes.flatMap((cause) => messagesOf(cause, wording)) : [wording.ofRule(origin)];
}

function toReason({ origin, label, causes }: Cause): Reason {
  const reason = {
    policy: origin.policy,
    rule: origin.rule,
    code: label?.code ?? "denied",
    details: label?.details,
  };
  return causes.length > 0 ? { ...reason, causes: causes.map(toReason) } : reason;
}
