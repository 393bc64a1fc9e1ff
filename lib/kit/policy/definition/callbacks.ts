import { didYouMean } from "../did-you-mean.ts";
import { DefinitionError } from "../errors.ts";
import { refuseUnknownOptions } from "../options.ts";
import type { Body, Callback, Callbacks, Definition, RuleFilter } from "./definition.ts";

export function allCallbacks({ preChecks, limits, arounds }: Callbacks): Callback[] {
  return [...preChecks, ...limits, ...arounds];
}

export function mapCallbacks(
  { preChecks, limits, arounds }: Callbacks,
  change: (list: readonly Callback[]) => readonly Callback[],
): Callbacks {
  return { preChecks: change(preChecks), limits: change(limits), arounds: change(arounds) };
}

/** A name can be used again only after a whole `skip`, so that no parent's check is dropped by accident. */
export function addCallback(
  policy: Definition,
  kind: keyof Callbacks,
  name: string,
  body: Body,
  filter: RuleFilter = {},
): Callbacks {
  const added = { name, owner: policy.name, body, filter: validFilter(name, filter), skips: [] };
  const old = allCallbacks(policy).find((callback) => callback.name === name);
  if (old !== undefined && !old.skips.some(isWhole)) {
    throw new DefinitionError(
      `Policy "${policy.name}" already has "${name}". To replace it, call skip("${name}") first.`,
    );
  }
  // It takes the old one's turn: at the end, a denial would come after the pre-checks that allow.
  const list = policy[kind];
  const placed = list.includes(old!) ? list.map((one) => (one === old ? added : one)) : [...list, added];
  return { ...mapCallbacks(policy, (others) => others.filter((one) => one !== old)), [kind]: placed };
}

export function skipCallback(policy: Definition, name: string, filter: RuleFilter = {}): Callbacks {
  const known = allCallbacks(policy).map((callback) => callback.name);
  if (!known.includes(name)) {
    throw new DefinitionError(`Policy "${policy.name}" has no "${name}" to skip.${didYouMean(name, known)}`);
  }
  const skip = validFilter(name, filter);
  return mapCallbacks(policy, (list) =>
    list.map((one) => (one.name === name ? { ...one, skips: [...one.skips, skip] } : one)),
  );
}

/** The callbacks that run for a rule. `names` is the name that was asked, then those that it is an alias of. */
export function callbacksFor(policy: Definition, names: readonly string[]): Callbacks {
  const listed = (name: string): boolean => names.includes(name);
  const matches = ({ only, except }: RuleFilter): boolean =>
    (only?.some(listed) ?? true) && !except?.some(listed);
  return mapCallbacks(policy, (list) =>
    list.filter(({ filter, skips }) => matches(filter) && !skips.some(matches)),
  );
}

export function namesIn({ only = [], except = [] }: RuleFilter): string[] {
  return [...only, ...except];
}

// `except: ["destory"]` would quietly let a pre-check allow `destroy`. An unknown name that resembles no rule
// is left alone, since it may be one that a child policy adds. An inherited filter also names the rules of
// sibling policies, so there only a name that is one edit away counts as misspelt.
export function refuseMisspeltFilters(policy: Definition): void {
  const { name, rules } = policy;
  const check = (callback: Callback, filter: RuleFilter, maxEdits?: number): void => {
    for (const listed of namesIn(filter).filter((rule) => !rules.has(rule))) {
      const hint = didYouMean(listed, rules.keys(), maxEdits);
      if (hint !== "")
        throw new DefinitionError(`"${callback.name}" of "${name}" names no rule "${listed}".${hint}`);
    }
  };
  for (const callback of allCallbacks(policy)) {
    check(callback, callback.filter, callback.owner === name ? undefined : 1);
    for (const skip of callback.skips) check(callback, skip, 1);
  }
}

function isWhole({ only, except = [] }: RuleFilter): boolean {
  return only === undefined && except.length === 0;
}

function validFilter(callback: string, filter: RuleFilter): RuleFilter {
  refuseUnknownOptions(`"${callback}"`, filter, ["only", "except"]);
  if (Object.values(filter).every((names) => names === undefined || Array.isArray(names))) return filter;
  throw new DefinitionError(`"only" and "except" of "${callback}" take a list of rules.`);
}
