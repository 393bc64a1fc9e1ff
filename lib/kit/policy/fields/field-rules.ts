import { didYouMean } from "../did-you-mean.ts";
import { DefinitionError } from "../errors.ts";
import type { FieldAction, FieldRules, FieldSet, PerAction } from "./field-types.ts";

const ACTIONS = ["show", "create", "update", "write"] as const;

/** A child adds roles and relations or replaces them by name, and replaces restrictions by action. */
export function mergeFieldRules(policy: string, parent: FieldRules | undefined, own: FieldRules): FieldRules {
  const merged = {
    columns: own.columns ?? parent?.columns ?? [],
    relations: { ...parent?.relations, ...own.relations },
    restricted: { ...parent?.restricted, ...own.restricted },
    roles: { ...parent?.roles, ...own.roles },
    guest: own.guest ?? parent?.guest,
  };
  for (const [name, role] of Object.entries(merged.roles)) {
    if ((role.when === undefined) === (role.whenRecord === undefined)) {
      throw new DefinitionError(`Role "${name}" of policy "${policy}" needs either when or whenRecord.`);
    }
  }
  // A base policy may hold roles and no columns. Elsewhere, a misspelt exclusion would expose the real field.
  if (merged.columns.length === 0) return merged;
  const known = [...merged.columns, ...Object.keys(merged.relations)];
  const sets = [own.restricted, own.guest, ...Object.values(own.roles ?? {})];
  for (const field of sets.flatMap((set) => ACTIONS.flatMap((action) => namedIn(set?.[action])))) {
    if (known.includes(field)) continue;
    throw new DefinitionError(
      `Policy "${policy}" has no column or relation "${field}".${didYouMean(field, known)}`,
    );
  }
  return merged;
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
  key: string,
): string[] {
  const { columns = [], restricted = {} } = rules;
  const unwritable = action === "show" ? [] : (restricted.write ?? [key, "createdAt", "updatedAt"]);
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
