// A relation and its foreign key are two names for one thing, and the policy layer has no schema to pair them by.
// So a column counts as a relation's key unless something shows that it is not.

import { isDecimal } from "../conditions/decimal.ts";
import { PolicyError } from "../errors.ts";
import { isDate, type PlainObject } from "../plain-object.ts";

/** For each relation, the record's columns that point to it. None for a relation that points to the record. */
export type ForeignKeys = Readonly<Record<string, readonly string[] | undefined>>;

export interface ChangeOptions {
  /** For each relation, the record's columns that point to it, where their names do not tell. */
  foreignKeys?: ForeignKeys;
}

const LIKE_A_KEY =
  /(^|_)(id|uuid|key)$|_(slug|code|ref|fk)$|[a-z\d](Id|ID|Uuid|UUID|Key|Slug|Code|Ref|Fk|FK)$/;

export function mayPointTo(
  relation: string,
  column: string,
  record: PlainObject,
  declared: ForeignKeys,
): boolean {
  const columns = declaredFor(relation, declared);
  if (columns !== undefined) return columns.includes(column);
  const value = record[column];
  if (typeof value === "boolean" || isDate(value) || isDecimal(value) || Array.isArray(value)) return false;
  // `orgId` shows where the key of `org` is, though a second column such as `tenantId` may be part of it.
  return !hasConventionalKey(relation, record) || column.startsWith(relation) || LIKE_A_KEY.test(column);
}

export function declaredFor(relation: string, declared: ForeignKeys): readonly string[] | undefined {
  const columns = Object.hasOwn(declared, relation) ? declared[relation] : undefined;
  if (columns === undefined || Array.isArray(columns)) return columns as readonly string[] | undefined;
  throw new PolicyError(`foreignKeys takes a list of columns for "${relation}".`);
}

export function hasConventionalKey(relation: string, record: PlainObject): boolean {
  return `${relation}Id` in record || `${relation}_id` in record;
}
