import { definitionOf, type Definition } from "../definition/definition.ts";
import type { Plan } from "../definition/plan.ts";
import type { AnyPolicy } from "../definition/rule-types.ts";
import { DefinitionError } from "../errors.ts";

/** One list of policies, shared by every authorizer that is made from it. */
export interface Registry {
  policies: readonly AnyPolicy[];
  byName: ReadonlyMap<string, Definition>;
  /** The `policy.rule` names resolved so far with no namespace and no explicit policy. */
  plans: Map<string, Plan>;
}

const LISTS_PER_POLICY = 8;
const registries = new WeakMap<AnyPolicy, Registry[]>();
/** Most applications have one list. */
let latest: Registry | undefined;

/** Found by content, because callers write the list anew for each request: `createAuthorizer([post], …)`. */
export function registryOf(policies: readonly AnyPolicy[]): Registry {
  if (latest === undefined || !sameList(latest.policies, policies)) latest = find(policies);
  return latest;
}

function find(policies: readonly AnyPolicy[]): Registry {
  const first = policies[0];
  if (first === undefined) return build(policies);
  const known = registries.get(first) ?? [];
  for (const registry of known) if (sameList(registry.policies, policies)) return registry;
  const registry = build(policies);
  registries.set(first, [registry, ...known].slice(0, LISTS_PER_POLICY));
  return registry;
}

function sameList(left: readonly AnyPolicy[], right: readonly AnyPolicy[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

function build(policies: readonly AnyPolicy[]): Registry {
  const byName = new Map<string, Definition>();
  for (const definition of policies.map(definitionOf)) {
    if (byName.has(definition.name))
      throw new DefinitionError(`Two policies are named "${definition.name}".`);
    byName.set(definition.name, definition);
  }
  return { policies: [...policies], byName, plans: new Map() };
}
