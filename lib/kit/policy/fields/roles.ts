import type { Body, Definition } from "../definition/definition.ts";
import { createPlan, type Plan } from "../definition/plan.ts";
import { didYouMean } from "../did-you-mean.ts";
import { DefinitionError } from "../errors.ts";
import { grantedBy } from "./field-rules.ts";
import type { FieldAction, FieldSet, PerAction } from "./field-types.ts";

export type Grants = Record<FieldAction, ReadonlySet<string>>;

export interface Roles {
  /** Columns, then relations. */
  fields: readonly string[];
  relations: ReadonlyMap<string, string | undefined>;
  roles: readonly { name: string; plan: Plan; grants: Grants }[];
  guest: Grants;
}

const ROLE = "role:";
const known = new WeakMap<Definition, Roles>();

/** A role is a rule without pre-checks, so it too runs once per authorizer and can defer to other rules. */
export function rolesOf(policy: Definition): Roles {
  if (!known.has(policy)) known.set(policy, build(policy));
  return known.get(policy)!;
}

export function planOfRole(policy: Definition, name: string): Plan {
  const { roles } = rolesOf(policy);
  const found = roles.find((role) => role.name === name);
  if (found !== undefined) return found.plan;
  const hint = didYouMean(
    name,
    roles.map((role) => role.name),
  );
  throw new DefinitionError(`Policy "${policy.name}" has no role "${name}".${hint}`);
}

function build(policy: Definition): Roles {
  const rules = policy.fields;
  if (rules === undefined) throw new DefinitionError(`Policy "${policy.name}" declares no fields.`);
  const { columns = [], relations = {}, roles = {}, guest = {} } = rules;
  const grantsOf = (role: PerAction<FieldSet>): Grants => {
    const given = (action: FieldAction): Set<string> => new Set(grantedBy(role, action, rules, policy.key));
    return { show: given("show"), create: given("create"), update: given("update") };
  };
  return {
    fields: [...new Set([...columns, ...Object.keys(relations)])],
    relations: new Map(Object.entries(relations)),
    guest: grantsOf(guest),
    roles: Object.entries(roles).map(([name, role]) => ({
      name,
      grants: grantsOf(role),
      plan: createPlan(
        policy,
        ROLE + name,
        { kind: role.when === undefined ? "record" : "rule", body: (role.when ?? role.whenRecord) as Body },
        { preChecks: [], limits: [], arounds: [] },
      ),
    })),
  };
}
