// Comparisons, written so that Prisma cannot change their meaning.
//
// When a query has more values than the database takes, Prisma cuts its longest list into parts, runs the query
// once for each and joins the rows. That is right for a list that every row must be in. Under NOT it gives rows
// that are denied, and under OR it gives rows twice.

import { ConditionError } from "../errors.ts";
import { primitive } from "./compile-field.ts";
import { nodesOf, type Node, type Ordering, type Value } from "./node.ts";

const SQLITE_LIMIT = 999;
/** PostgreSQL takes 32,766. The rest is left for the caller's own filters. */
const MOST_VALUES = 32_000;
const PIECE = 100;

export function comparison(field: string, op: "equals" | Ordering, value: Value): object {
  if (!isFraction(value)) return { [field]: op === "equals" ? copy(value) : { [op]: copy(value) } };
  // For an Int column Prisma drops the fraction. The whole numbers on both sides make up for that.
  const [below, above] = [Math.floor(value), Math.ceil(value)];
  const between = { [field]: { gt: below, lt: above } };
  const near = { AND: [between, { [field]: { [op]: value } }] };
  if (op === "equals") return near;
  return { OR: [near, { [field]: op === "lt" || op === "lte" ? { lte: below } : { gte: above } }] };
}

/** For a list that Prisma may cut. A value given twice could fall into two parts. */
export function wholeList(field: string, values: readonly Value[]): object {
  return values.some(isFraction) ? spelledOut(field, values) : { [field]: { in: distinct(values) } };
}

/** Prisma cannot cut what is not a list: it runs the whole query or refuses it. */
export function spelledOut(field: string, values: readonly Value[]): object {
  const groups = piecesOf(distinct(values)).map((piece) => ({
    OR: piece.map((value) => comparison(field, "equals", value)),
  }));
  // SQLite limits the depth of an expression, and Prisma would flatten plain groups into one chain.
  return groups.length === 1 ? groups[0]! : { OR: groups.map((group) => ({ NOT: { NOT: group } })) };
}

/** Thousands of single comparisons are slow. Prisma cuts no piece while the others alone are over the limit. */
export function inPieces(field: string, values: readonly Value[]): object {
  return { OR: piecesOf(distinct(values)).map((piece) => wholeList(field, piece)) };
}

/** Whether the lists that must not be cut are too long for SQLite by themselves, even without one piece. */
export function needsPieces(lists: readonly (readonly Value[])[], tree: Node, rule: string): boolean {
  if (lists.reduce((sum, values) => sum + distinct(values).length, 0) < SQLITE_LIMIT + PIECE) return false;
  const count = valuesIn(tree);
  if (count <= MOST_VALUES) return true;
  throw new ConditionError(
    `"${rule}" lists ${count} values, and a query takes at most ${MOST_VALUES}. Use a relation instead of a list.`,
  );
}

export function valuesIn(tree: Node): number {
  const own = (node: Node): number => (node.op === "in" ? node.values.length : "field" in node ? 1 : 0);
  return nodesOf(tree).reduce((sum, node) => sum + own(node), 0);
}

function piecesOf(values: readonly Value[]): Value[][] {
  const length = Math.ceil(values.length / PIECE);
  return Array.from({ length }, (_, index) => values.slice(index * PIECE, (index + 1) * PIECE));
}

function distinct(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [primitive(value), copy(value)])).values()];
}

function isFraction(value: Value): value is number {
  return typeof value === "number" && !Number.isInteger(value);
}

function copy(value: Value): Value {
  return typeof value === "object" ? new Date(value.getTime()) : value;
}
