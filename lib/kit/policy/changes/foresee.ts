import { cacheKey } from "../caching/codec.ts";
import type { PlainObject } from "../plain-object.ts";
import { declaredFor, mayPointTo, type ForeignKeys } from "./foreign-keys.ts";
import { readChange, type Change, type NestedWrite } from "./read-change.ts";
import { UnforeseeableChangeError } from "./unforeseeable-change-error.ts";
import type { Reads } from "./what-is-read.ts";

export interface Situation {
  rule: string;
  record: PlainObject;
  reads: Reads;
  foreignKeys: ForeignKeys;
}

/** The record as it would be after Prisma's `update`, as far as the rule reads it. */
export function foresee(changes: PlainObject, situation: Situation): PlainObject {
  const { record, rule } = situation;
  const values = new Map<string, unknown>();
  for (const field in changes) {
    if (changes[field] === undefined) continue;
    const change = readChange(record[field], changes[field]);
    if (change.kind === "value" && change.value === record[field]) continue;
    const doubt =
      change.kind === "nested"
        ? doubtOfWrite(field, change, situation)
        : doubtOfColumn(field, change, situation);
    if (doubt !== undefined) throw new UnforeseeableChangeError(rule, field, doubt);
    if (change.kind === "value") values.set(field, change.value);
  }
  return copyWith(record, values);
}

function doubtOfColumn(field: string, change: Change, situation: Situation): string | undefined {
  const { record, reads, foreignKeys } = situation;
  if (change.kind === "unknown" && reads.fields.has(field)) {
    return "only the database knows the result. Give the new value itself, in the column's own type.";
  }
  if (reads.roundTrip.has(field))
    return "the rule also reads it in related rows, and this record may be one.";
  const moved = reads.toOne.find((relation) => mayPointTo(relation, field, record, foreignKeys));
  if (moved === undefined) return undefined;
  return `it may be the foreign key of "${moved}", which the rule reads. ${declare(moved)}`;
}

function doubtOfWrite(field: string, write: NestedWrite, situation: Situation): string | undefined {
  const { record, reads, foreignKeys } = situation;
  if (reads.fields.has(field) || reads.relations.has(field))
    return "it is a nested write to what the rule reads.";
  if (write.deep && reads.fields.size > 0) return "a nested write inside another can reach any row.";
  if (write.rewrites && reads.relations.size > 0) return "it may rewrite related rows that the rule reads.";
  if (write.toMany) return undefined;
  const setsColumn = [...reads.fields].some(
    (name) => !reads.relations.has(name) && mayPointTo(field, name, record, foreignKeys),
  );
  // Two relations can share a column.
  const columns = declaredFor(field, foreignKeys);
  const movesRelation = reads.toOne.some(
    (relation) => columns?.some((column) => mayPointTo(relation, column, record, foreignKeys)) ?? true,
  );
  if (!setsColumn && !movesRelation) return undefined;
  return `it may set a column on which the rule depends. Set the foreign key itself, or give a write to many rows a list. ${declare(field)}`;
}

function declare(relation: string): string {
  return `If it is not so, name the columns that point to "${relation}" in { foreignKeys: { ${relation}: […] } }.`;
}

function copyWith(record: PlainObject, values: ReadonlyMap<string, unknown>): PlainObject {
  const changed: Record<PropertyKey, unknown> = Object.fromEntries(values);
  // With the record's own cache key, the copy would be given the record's answer.
  if (cacheKey in record) changed[cacheKey] = [record[cacheKey], { ...changed }];
  return Object.create(Object.getPrototypeOf(record) as object | null, {
    ...Object.getOwnPropertyDescriptors(record),
    ...Object.getOwnPropertyDescriptors(changed),
  }) as PlainObject;
}
