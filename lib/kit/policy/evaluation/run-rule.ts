// Runs policy code: pre-checks, then the rule inside its callbacks. None of it waits on another rule, because
// deferrals are linked afterwards, so two rules in flight can never wait on each other.
//
// Here and in the evaluator, `bind` stands where an arrow function would read better: a function that holds an
// arrow allocates its scope on every call, also on the synchronous path that never uses it.

import { unwrap, wrap } from "../conditions/condition.ts";
import type { Node } from "../conditions/node.ts";
import type { Plan } from "../definition/plan.ts";
import { additionsOf, extend } from "../definition/proceed.ts";
import { InvalidResultError, MissingContextError } from "../errors.ts";
import { isPromise, andThen, type MaybePromise } from "../maybe-promise.ts";
import type { PlainObject } from "../plain-object.ts";
import { testHooks } from "../test-hooks.ts";
import type { RuleCheck } from "./rule-check.ts";
import type { Trail } from "./trail.ts";

/** A verdict and the pre-check that gave it, or else the context for the rule. */
export interface Screening {
  context: object;
  verdict: Node | undefined;
  preCheck: string | undefined;
  /** By a test, and so not subject to limits. */
  forced?: true;
}

export function runPreChecks(plan: Plan, context: object, check: RuleCheck): MaybePromise<Screening> {
  const forced = testHooks.current?.force(plan.policy.name, plan.rule, isRule(plan));
  if (forced !== undefined)
    return { context, verdict: unwrap(forced, plan.name), preCheck: "forced", forced: true };
  if (plan.policy.required.length > 0) requireContext(plan, context);
  return runFrom(0, plan, context, check);
}

function requireContext({ policy }: Plan, context: object): void {
  for (const key of policy.required) {
    if ((context as PlainObject)[key] === undefined) throw new MissingContextError(policy.name, key);
  }
}

/** As opposed to a named scope or a role. */
function isRule({ kind, policy, rule }: Plan): boolean {
  return kind !== "scope" && policy.rules.has(rule);
}

function runFrom(index: number, plan: Plan, context: object, check: RuleCheck): MaybePromise<Screening> {
  const preCheck = plan.preChecks[index];
  if (preCheck === undefined) return { context, verdict: undefined, preCheck: undefined };
  check.context = context;
  return goOn(index, plan, context, check, preCheck.body(context, check));
}

function goOn(
  index: number,
  plan: Plan,
  context: object,
  check: RuleCheck,
  result: unknown,
): MaybePromise<Screening> {
  if (isPromise(result)) return andThen(result, goOn.bind(undefined, index, plan, context, check));
  if (result === undefined) return runFrom(index + 1, plan, context, check);
  const additions = additionsOf(result);
  if (additions !== undefined) return runFrom(index + 1, plan, extend(context, additions), check);

  const { name } = plan.preChecks[index]!;
  const verdict = unwrap(result, name);
  const inner = verdict.op === "because" ? verdict.part : verdict;
  if (inner.op !== "const") {
    throw new InvalidResultError(`Pre-check "${name}" returned a condition. Add it with limit() instead.`);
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
  trail: Trail,
): MaybePromise<Node> {
  trail.work.ran = true;
  return plan.arounds.length === 0
    ? runBare(plan, context, argument, check)
    : runWrapped(plan, context, argument, check);
}

// A later callback wraps the earlier ones, so `after` callbacks run in the order written, the parent's first.
function runWrapped(plan: Plan, context: object, argument: unknown, check: RuleCheck): MaybePromise<Node> {
  const outermost = plan.arounds.reduce(
    (inner, { name, body }) =>
      () =>
        andThen(
          body(context, () => andThen(inner(), wrap), check),
          (outcome) => unwrap(outcome, name),
        ),
    (): MaybePromise<Node> => runBare(plan, context, argument, check),
  );
  return outermost();
}

export function runBare(
  plan: Plan,
  context: object,
  argument: unknown,
  check: RuleCheck,
): MaybePromise<Node> {
  const { kind, body } = plan;
  return accept(plan, check, kind === "rule" ? body(context, check) : body(context, argument, check));
}

function accept(plan: Plan, check: RuleCheck, outcome: unknown): MaybePromise<Node> {
  if (isPromise(outcome)) return andThen(outcome, accept.bind(undefined, plan, check));
  const node = unwrap(outcome, plan.name);
  check.assertDeferralsUsed(node);
  return node;
}
