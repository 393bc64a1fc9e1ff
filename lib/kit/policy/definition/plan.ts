// Everything about a rule that does not depend on who asks. It is worked out once per process, which is what
// makes a new authorizer nearly free.

import { didYouMean } from "../did-you-mean.ts";
import { CycleError, UnknownRuleError } from "../errors.ts";
import { allCallbacks, callbacksFor, namesIn, refuseMisspeltFilters } from "./callbacks.ts";
import type { Callbacks, Definition, RuleDefinition } from "./definition.ts";

export interface Plan extends RuleDefinition, Callbacks {
  policy: Definition;
  /** The rule's own name, after aliases. */
  rule: string;
  /** `policy.rule` */
  name: string;
  /** Whether its body is all that there is to run. */
  isBare: boolean;
}

const plans = new WeakMap<Definition, Map<string, Plan>>();

export function planOf(policy: Definition, asked: string): Plan {
  let known = plans.get(policy);
  if (known === undefined) {
    refuseMisspeltFilters(policy);
    plans.set(policy, (known = new Map<string, Plan>()));
  }
  let plan = known.get(asked);
  if (plan !== undefined) return plan;
  plan = makePlan(policy, asked);
  // A default rule answers names without end, which may come from a request.
  if (policy.rules.has(asked) || isInFilter(policy, asked)) known.set(asked, plan);
  return plan;
}

/** Plans are all made here, so that they have one shape and the code that reads them stays fast. */
export function createPlan(
  policy: Definition,
  rule: string,
  { kind, body, cache }: RuleDefinition,
  { preChecks, limits, arounds }: Callbacks,
): Plan {
  const extras = preChecks.length + limits.length + arounds.length + policy.required.length;
  const isBare = kind === "rule" && cache === undefined && extras === 0;
  return {
    isBare,
    kind,
    body,
    cache,
    policy,
    rule,
    name: `${policy.name}.${rule}`,
    preChecks,
    limits,
    arounds,
  };
}

function makePlan(policy: Definition, asked: string): Plan {
  const names = [asked];
  let found = policy.rules.get(asked) ?? defaultFor(policy, asked);
  while (found?.kind === "alias") {
    if (names.includes(found.target)) throw new CycleError([...names, found.target]);
    names.push(found.target);
    found = policy.rules.get(found.target);
  }
  if (found === undefined) throw new UnknownRuleError(`Policy "${policy.name}"`, asked, policy.rules.keys());

  const rule = names.at(-1)!;
  const plan = createPlan(policy, rule, found, callbacksFor(policy, names));
  if (rule === asked) return plan;

  // An alias under the same callbacks is the same question, so the rule need not run again for it.
  const target = planOf(policy, policy.rules.has(asked) ? rule : policy.fallback!);
  return sameCallbacks(plan, target) ? target : plan;
}

/** A near miss of a real rule is a mistake, which the default rule must not answer. */
function defaultFor({ fallback, rules }: Definition, asked: string): ReturnType<Definition["rules"]["get"]> {
  if (fallback === undefined || asked === "" || asked.includes(".")) return undefined;
  const isNearMiss = didYouMean(asked, rules.keys(), asked.length > 4 ? 2 : 1) !== "";
  return isNearMiss ? undefined : { kind: "alias", target: fallback };
}

function isInFilter(policy: Definition, name: string): boolean {
  return allCallbacks(policy).some(({ filter, skips }) => [filter, ...skips].flatMap(namesIn).includes(name));
}

function sameCallbacks(one: Plan, other: Plan): boolean {
  const [left, right] = [allCallbacks(one), allCallbacks(other)];
  return left.length === right.length && left.every((callback, index) => callback === right[index]);
}
