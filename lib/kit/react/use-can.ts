"use client";

import type { Optional } from "../policy/authorizer/rule-names.ts";
import { useSnapshot } from "./policy-provider.tsx";
import type { DecisionFor, RecordFor, Rule } from "./registered.ts";

export function useCan<Name extends Rule>(rule: Name, ...[record]: Optional<RecordFor<Name>>): boolean {
  return useSnapshot().can(rule, record);
}

/** The answer with its message and reasons. */
export function useDecision<Name extends Rule>(
  rule: Name,
  ...[record]: Optional<RecordFor<Name>>
): DecisionFor<Name> {
  return useSnapshot().decide(rule, record);
}
