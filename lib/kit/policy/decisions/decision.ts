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
  /** The rules that handed it on with no reason of their own, outermost first. */
  through?: readonly RuleNode[];
}

export interface Wording {
  /** Whether a rule's text is followed by those of the rules that it deferred to. */
  nested?: boolean;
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

function messagesOf({ origin, label, causes, through = [] }: Cause, wording: Wording): string[] {
  const own = label === undefined ? undefined : wording.ofCode(origin, label);
  const inner = (): string[] => causes.flatMap((cause) => messagesOf(cause, wording));
  if (wording.nested) {
    return [...through.map((rule) => wording.ofRule(rule)), own ?? wording.ofRule(origin), ...inner()];
  }
  if (own !== undefined) return [own];
  return causes.length > 0 ? inner() : [wording.ofRule(origin)];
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
