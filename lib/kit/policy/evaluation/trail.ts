import type { Plan } from "../definition/plan.ts";
import { CycleError } from "../errors.ts";

/** How one question got to the rule that it is now asking. */
export interface Trail {
  readonly steps: readonly { plan: Plan; context: object; record?: unknown }[];
  /** Shared by the whole question: whether any policy code had to run for it. */
  readonly work: { ran: boolean };
}

/** For a question whose `work` nobody will read. */
export const UNWATCHED: Trail = startTrail();

export function startTrail(): Trail {
  return { steps: [], work: { ran: false } };
}

/**
 * `record` identifies the record of a record rule. Meeting a rule again for another record, as with a folder and
 * its parent, or in another context, is recursion and not a cycle.
 */
export function follow({ steps, work }: Trail, plan: Plan, context: object, record?: unknown): Trail {
  const since = record === undefined ? steps.findLastIndex((step) => step.record !== undefined) + 1 : 0;
  const first = steps.findIndex(
    (step, at) => at >= since && step.plan === plan && step.context === context && step.record === record,
  );
  if (first !== -1) throw new CycleError([...steps.slice(first).map((step) => step.plan.name), plan.name]);
  return { steps: [...steps, { plan, context, record }], work };
}
