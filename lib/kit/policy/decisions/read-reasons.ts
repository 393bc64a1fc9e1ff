import type { Reason } from "./decision.ts";

export interface ReasonViews {
  /** The outermost reasons, without their causes. */
  top: Reason[];
  /** The innermost reasons. */
  leaves: Reason[];
  /** Every reason at any depth, without its causes, outermost first. */
  all: Reason[];
  /** The codes that each policy gave. */
  byPolicy: Record<string, string[]>;
  /** Every reason's details in one object. The innermost wins a shared key. */
  details: Record<string, unknown>;
}

/** Other views of `decision.reasons`, which is a tree. */
export function readReasons({ reasons }: { reasons: readonly Reason[] }): ReasonViews {
  const nested = flatten(reasons);
  const byPolicy = new Map<string, string[]>();
  for (const { policy, code } of nested) {
    byPolicy.set(policy, [...new Set(byPolicy.get(policy)).add(code)]);
  }
  return {
    top: reasons.map(withoutCauses),
    leaves: nested.filter((reason) => reason.causes === undefined),
    all: nested.map(withoutCauses),
    byPolicy: Object.fromEntries(byPolicy),
    details: Object.fromEntries(nested.flatMap((reason) => Object.entries(reason.details ?? {}))),
  };
}

function flatten(reasons: readonly Reason[]): Reason[] {
  return reasons.flatMap((reason) => [reason, ...flatten(reason.causes ?? [])]);
}

function withoutCauses({ causes, ...reason }: Reason): Reason {
  return reason;
}
