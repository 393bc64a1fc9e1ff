"use client";

import type { ReactNode } from "react";
import { useSnapshot } from "./policy-provider.tsx";
import type { DecisionFor, RecordFor, Rule } from "./registered.ts";

export type CanProps<Name extends Rule> = {
  rule: Name;
  children?: ReactNode;
  /** Shown instead when the rule denies. */
  fallback?: ReactNode | ((decision: DecisionFor<Name>) => ReactNode);
} & (undefined extends RecordFor<Name> ? { record?: RecordFor<Name> } : { record: RecordFor<Name> });

export function Can<Name extends Rule>({ rule, record, children, fallback }: CanProps<Name>): ReactNode {
  const decision = useSnapshot().decide(rule, record);
  if (decision.allowed) return children;
  return typeof fallback === "function" ? fallback(decision) : fallback;
}
