// Everything about a rule that does not depend on who asks. It is worked out once per process, which is what
// makes a new authorizer nearly free.

import { didYouMean } from "../did-you-mean.ts";
import { CycleError, DefinitionError, UnknownRuleError } from "../errors.ts";
import type { Callback, Definition, RuleDefinition, RuleFilter } from "./definition.ts";

export interface Plan extends RuleDefinition {
  policy: Definition;
  /** The rule's own name, after aliases. */
  rule: string;
  /** `policy.rule` */
  name: string;
  preChecks: readonly Callback[];
  arounds: readonly Callback[];
}

const plans = new WeakMap<Definition, Map<string, Plan>>();

export function planOf(policy: Definition, asked: string): Plan {
  let known = plans.get(policy);
  if (known === undefined) {
    refuseMisspeltFilters(policy);
    plans.set(policy, (known = new Map<string, Plan>()));
  }
  let plan = known.get(asked);
  if (plan === undefined) known.set(asked, (plan = makePlan(policy, asked)));
  return plan;
}

function makePlan(policy: Definition, asked: string): Plan {
  const names = [asked];
  let found = policy.rules.get(asked);
  while (found?.kind === "alias") {
    if (names.includes(found.target)) throw new CycleError([...names, found.target]);
    names.push(found.target);
    found = policy.rules.get(found.target);
  }
  if (found === undefined) throw new UnknownRuleError(`Policy "${policy.name}"`, asked, policy.rules.keys());

  const rule = names.at(-1)!;
  const applies = ({ filter, skips }: Callback): boolean =>
    matches(filter, names) && !skips.some((skip) => matches(skip, names));
  const plan: Plan = {
    kind: found.kind,
    body: found.body,
    cache: found.cache,
    policy,
    rule,
    name: `${policy.name}.${rule}`,
    preChecks: policy.preChecks.filter(applies),
    arounds: policy.arounds.filter(applies),
  };
  if (rule === asked) return plan;

  // An alias under the same callbacks is the same question, so the rule need not run again for it.
  const target = planOf(policy, rule);
  return same(plan.preChecks, target.preChecks) && same(plan.arounds, target.arounds) ? target : plan;
}

// `except: ["destory"]` would quietly let a pre-check allow `destroy`. An unknown name that resembles no rule
// is left alone, since it may be one that a child policy adds. An inherited filter also names the rules of
// sibling policies, so there only a name that is one edit away counts as misspelt.
function refuseMisspeltFilters({ name, rules, preChecks, arounds }: Definition): void {
  const check = (callback: Callback, { only = [], except = [] }: RuleFilter, maxEdits?: number): void => {
    for (const listed of [...only, ...except].filter((rule) => !rules.has(rule))) {
      const hint = didYouMean(listed, rules.keys(), maxEdits);
      if (hint !== "")
        throw new DefinitionError(`"${callback.name}" of "${name}" names no rule "${listed}".${hint}`);
    }
  };
  for (const callback of [...preChecks, ...arounds]) {
    check(callback, callback.filter, callback.owner === name ? undefined : 1);
    for (const skip of callback.skips) check(callback, skip, 1);
  }
}

function matches({ only, except }: RuleFilter, names: readonly string[]): boolean {
  const listed = (name: string): boolean => names.includes(name);
  return (only?.some(listed) ?? true) && !except?.some(listed);
}

function same(left: readonly Callback[], right: readonly Callback[]): boolean {
  return left.length === right.length && left.every((callback, index) => callback === right[index]);
}
