import { nodesOf, readsOf, type Node } from "../conditions/node.ts";
import { isObject, isPlainObject, type PlainObject } from "../plain-object.ts";
import { hasConventionalKey } from "./foreign-keys.ts";

/** What a rule's answer for a record can depend on. */
export interface Reads {
  /** The record's own columns and relations. */
  fields: ReadonlySet<string>;
  toOne: readonly string[];
  /** Relations at any depth. */
  relations: ReadonlySet<string>;
  /** Fields of rows that may be the record itself, as in `org.posts`. */
  roundTrip: ReadonlySet<string>;
}

export function readByCondition(tree: Node, record: PlainObject, declared: readonly string[]): Reads {
  const own = readsOf(tree);
  const toOne = own.filter(
    (read) =>
      read.op === "is" || "relation" in read || (read.op === "null" && isToOne(read.field, record, declared)),
  );
  const fieldOf = ({ field }: { field: string }): string => field;
  const relations = nodesOf(tree).filter((node) => "field" in node && ("part" in node || "relation" in node));
  return {
    fields: new Set(own.map(fieldOf)),
    toOne: toOne.map(fieldOf),
    relations: new Set([...toOne, ...relations.flatMap(readsOf)].map(fieldOf)),
    roundTrip: new Set(roundTrips(tree, 0, false)),
  };
}

/** Code may read whatever the record holds. */
export function readByCode(
  record: PlainObject,
  changed: readonly string[],
  declared: readonly string[],
): Reads {
  const fields = Object.keys(record);
  const toOne = fields.filter((field) => isToOne(field, record, declared));
  const toMany = fields.filter((field) => Array.isArray(record[field]) && record[field].every(isObject));
  return {
    fields: new Set([...fields, ...changed]),
    toOne,
    relations: new Set([...toOne, ...toMany]),
    roundTrip: new Set(),
  };
}

function isToOne(field: string, record: PlainObject, declared: readonly string[]): boolean {
  const value = record[field];
  return (
    isPlainObject(value) ||
    (value === null && (declared.includes(field) || hasConventionalKey(field, record)))
  );
}

// The way back to a record takes at least two steps, and one of them is to many rows.
function roundTrips(tree: Node, steps: number, toMany: boolean): string[] {
  return readsOf(tree).flatMap((read) => [
    ...(steps >= 2 && toMany ? [read.field] : []),
    ...("part" in read ? roundTrips(read.part, steps + 1, toMany || read.op !== "is") : []),
  ]);
}
