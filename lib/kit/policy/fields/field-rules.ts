import { columnsOf, type Key } from "../conditions/key.ts";
import { didYouMean } from "../did-you-mean.ts";
import { DefinitionError } from "../errors.ts";
import { refuseUnknownOptions } from "../options.ts";
import type { FieldAction, FieldRules, FieldSet, PerAction } from "./field-types.ts";

const ACTIONS = ["show", "create", "update", "write"] as const;

/** A child adds roles and relations or replaces them by name, and adds to the restrictions. */
export function mergeFieldRules(policy: string, parent: FieldRules | undefined, own: FieldRules): FieldRules {
  refuseUnknownKeys(policy, own);
  const restricted = (action: (typeof ACTIONS)[number]): [string, string[]] => [
    action,
    [...(parent?.restricted?.[action] ?? []), ...(own.restricted?.[action] ?? [])],
  ];
  const merged = {
    columns: own.columns ?? parent?.columns ?? [],
    relations: { ...parent?.relations, ...own.relations },
    restricted: Object.fromEntries(ACTIONS.map(restricted)),
    roles: { ...parent?.roles, ...own.roles },
    guest: own.guest ?? parent?.guest,
  };
  for (const [name, role] of Object.entries(merged.roles)) {
    if ((role.when === undefined) === (role.whenRecord === undefined)) {
      throw new DefinitionError(`Role "${name}" of policy "${policy}" needs either when or whenRecord.`);
    }
  }
  // A base policy may hold roles and no columns.
  if (merged.columns.length > 0) refuseUnknownFields(policy, merged, own);
  return merged;
}

function refuseUnknownKeys(policy: string, rules: FieldRules): void {
  const check = (part: string, sets: PerAction<FieldSet> | undefined, others: string[] = []): void => {
    const owner = `${part} of policy "${policy}"`;
    refuseUnknownOptions(owner, sets, [...ACTIONS, ...others]);
    for (const set of ACTIONS.map((action) => sets?.[action])) {
      if (set !== "all" && !Array.isArray(set)) refuseUnknownOptions(owner, set, ["allBut", "plus"]);
    }
  };
  refuseUnknownOptions("fields()", rules, ["columns", "relations", "restricted", "roles", "guest"]);
  check('"restricted"', rules.restricted);
  check('"guest"', rules.guest);
  for (const [name, role] of Object.entries(rules.roles ?? {}))
    check(`Role "${name}"`, role, ["when", "whenRecord"]);
}

// A misspelt exclusion would expose the real field. A parent also names the columns of its other children, so
// of what is inherited only a name that is one edit away counts as misspelt.
function refuseUnknownFields(policy: string, merged: FieldRules, own: FieldRules): void {
  const { columns = [], relations = {} } = merged;
  const twice = columns.find((column) => Object.hasOwn(relations, column));
  if (twice !== undefined) {
    throw new DefinitionError(`Policy "${policy}" lists the relation "${twice}" among its columns.`);
  }
  const known = [...columns, ...Object.keys(relations)];
  const unknown = (field: string): boolean => !known.includes(field);
  const field =
    fieldsNamedBy(own).find(unknown) ??
    fieldsNamedBy(merged).find((name) => unknown(name) && didYouMean(name, known, 1) !== "");
  if (field === undefined) return;
  throw new DefinitionError(
    `Policy "${policy}" has no column or relation "${field}".${didYouMean(field, known)}`,
  );
}

function fieldsNamedBy({ restricted, guest, roles = {} }: FieldRules): string[] {
  const sets = [restricted, guest, ...Object.values(roles)];
  return sets.flatMap((set) => ACTIONS.flatMap((action) => namedIn(set?.[action])));
}

function namedIn(set: FieldSet | undefined): readonly string[] {
  if (set === undefined || set === "all") return [];
  return "allBut" in set ? [...set.allBut, ...(set.plus ?? [])] : set;
}

/** The fields that one role gives for one action. */
export function grantedBy(
  role: PerAction<FieldSet>,
  action: FieldAction,
  rules: FieldRules,
  key: Key,
): string[] {
  const { columns = [], restricted = {} } = rules;
  const unwritable =
    action === "show" ? [] : [...columnsOf(key), "createdAt", "updatedAt", ...(restricted.write ?? [])];
  const hidden = [...unwritable, ...(restricted[action] ?? [])];
  const all = columns.filter((column) => !hidden.includes(column));
  const expand = (set: FieldSet = []): readonly string[] => {
    if (set === "all") return all;
    return "allBut" in set
      ? [...all.filter((column) => !set.allBut.includes(column)), ...(set.plus ?? [])]
      : set;
  };
  return [...expand(role[action]), ...(action === "show" ? [] : expand(role.write))];
}
