// Runs policy code: pre-checks, then the rule inside its callbacks. None of it waits on another rule, because
// deferrals are linked afterwards, so two rules in flight can never wait on each other.

import { unwrap, wrap } from "../conditions/condition.ts";
import type { Node } from "../conditions/node.ts";
import type { Plan } from "../definition/plan.ts";
import { additionsOf } from "../definition/proceed.ts";
import { InvalidResultError, MissingContextError } from "../errors.ts";
import { isPromise, then, type MaybePromise } from "../maybe-promise.ts";
import type { PlainObject } from "../plain-object.ts";
import { testHooks } from "../test-hooks.ts";
import type { RuleCheck } from "./rule-check.ts";

/** A verdict and the pre-check that gave it, or else the context for the rule. */
export interface Screening {
  context: object;
  verdict: Node | undefined;
  preCheck: string | undefined;
}

export function runPreChecks(plan: Plan, context: object, check: RuleCheck): MaybePromise<Screening> {
  const forced = testHooks.current?.force(plan.policy.name, plan.rule);
  if (forced !== undefined) return { context, verdict: unwrap(forced, plan.name), preCheck: "forced" };
  for (const key of plan.policy.required) {
    if ((context as PlainObject)[key] === undefined) throw new MissingContextError(plan.policy.name, key);
  }
  return runFrom(0, plan, context, check);
}

function runFrom(index: number, plan: Plan, context: object, check: RuleCheck): MaybePromise<Screening> {
  const preCheck = plan.preChecks[index];
  if (preCheck === undefined) return { context, verdict: undefined, preCheck: undefined };
  const result = preCheck.body(context, check);
  return isPromise(result)
    ? then(result, (settled) => goOn(settled, index, plan, context, check))
    : goOn(result, index, plan, context, check);
}

function goOn(
  result: unknown,
  index: number,
  plan: Plan,
  context: object,
  check: RuleCheck,
): MaybePromise<Screening> {
  if (result === undefined) return runFrom(index + 1, plan, context, check);
  const additions = additionsOf(result);
  if (additions !== undefined) return runFrom(index + 1, plan, { ...context, ...additions }, check);

  const { name } = plan.preChecks[index]!;
  const verdict = unwrap(result, name);
  const inner = verdict.op === "because" ? verdict.part : verdict;
  if (inner.op !== "const") {
    throw new InvalidResultError(`Pre-check "${name}" returned a condition. Add it with after() instead.`);
  }
  // A named scope says which rows are meant, not who may see them: "drafts" is not every post for an admin.
  if (inner.value && plan.kind === "scope") return runFrom(index + 1, plan, context, check);
  return { context, verdict, preCheck: name };
}

/** `argument` is a record rule's record or a named scope's options. */
export function runBody(
  plan: Plan,
  context: object,
  argument: unknown,
  check: RuleCheck,
): MaybePromise<Node> {
  return runInside(plan.arounds.length, plan, context, argument, check);
}

// A later callback wraps the earlier ones, so `after` callbacks run in the order written, the parent's first.
function runInside(
  depth: number,
  plan: Plan,
  context: object,
  argument: unknown,
  check: RuleCheck,
): MaybePromise<Node> {
  if (depth > 0) {
    const around = plan.arounds[depth - 1]!;
    const next = (): unknown => then(runInside(depth - 1, plan, context, argument, check), wrap);
    return then(around.body(context, next, check), (outcome) => unwrap(outcome, around.name));
  }
  const result = plan.kind === "rule" ? plan.body(context, check) : plan.body(context, argument, check);
  return isPromise(result)
    ? then(result, (settled) => accept(settled, plan, check))
    : accept(result, plan, check);
}

function accept(outcome: unknown, plan: Plan, check: RuleCheck): Node {
  const node = unwrap(outcome, plan.name);
  check.assertDeferralsUsed(node);
  return node;
}
