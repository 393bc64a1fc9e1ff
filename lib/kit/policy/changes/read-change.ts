// What one entry of Prisma's `data` does to its field.

import { kindOf } from "../conditions/compile-field.ts";
import { isDecimal } from "../conditions/decimal.ts";
import { isDate, isObject, isPlainObject, type PlainObject } from "../plain-object.ts";

export type Change =
  | { kind: "value"; value: unknown }
  /** Only the database knows the result. */
  | { kind: "unknown" }
  | NestedWrite;

export interface NestedWrite {
  kind: "nested";
  /** False also when it cannot be told. */
  toMany: boolean;
  /** It updates or deletes rows that exist. */
  rewrites: boolean;
  /** It goes on through a relation of the related rows, which can lead anywhere. */
  deep: boolean;
}

const UNKNOWN: Change = { kind: "unknown" };
const REWRITES = /^(update|delete)(Many)?$|^upsert$/;
const LINKS = /^(connect|disconnect|connectOrCreate|create|createMany)$/;

// Division is left out: what it gives depends on the column's type.
const arithmetic = new Map<string, (old: bigint, by: bigint) => bigint>([
  ["increment", (old, by) => old + by],
  ["decrement", (old, by) => old - by],
  ["multiply", (old, by) => old * by],
]);

export function readChange(old: unknown, given: unknown): Change {
  if (!isPlainObject(given)) return assigned(old, given);
  if (isNestedWrite(given)) return nestedWrite(old, given);
  const [operator, ...others] = Object.keys(given);
  // A Json column stores `{ set: 1 }` as it is.
  if (operator === undefined || others.length > 0 || isPlainObject(old)) return UNKNOWN;
  const operand = given[operator];
  if (operator === "set") return operand === undefined ? UNKNOWN : assigned(old, operand);
  const apply = arithmetic.get(operator);
  if (apply === undefined || !isWhole(operand)) return UNKNOWN;
  if (old === null) return { kind: "value", value: null };
  if (!isWhole(old)) return UNKNOWN;
  const result = apply(BigInt(old), BigInt(operand));
  return { kind: "value", value: typeof old === "bigint" ? result : Number(result) };
}

function assigned(old: unknown, value: unknown): Change {
  const readable = !isObject(value) || Array.isArray(value) || isDate(value) || isDecimal(value);
  if (!readable) return UNKNOWN;
  if (value === null || old === null || old === undefined) return { kind: "value", value };
  // Prisma would convert it, as it does a date that is given as text.
  const converted = kindOf(old) !== kindOf(value) && !(isDecimal(old) && typeof value === "number");
  return converted ? UNKNOWN : { kind: "value", value };
}

function isNestedWrite(given: PlainObject): boolean {
  return Object.keys(given).some(
    (key) => REWRITES.test(key) || LINKS.test(key) || (key === "set" && namesRows(given.set)),
  );
}

function namesRows(operand: unknown): boolean {
  return Array.isArray(operand) ? operand.every(isPlainObject) : isPlainObject(operand);
}

function nestedWrite(old: unknown, given: PlainObject): NestedWrite {
  const entries = Object.entries(given);
  const listed = ([verb, operand]: [string, unknown]): boolean =>
    verb === "set" || verb.endsWith("Many") || Array.isArray(operand);
  return {
    kind: "nested",
    toMany: Array.isArray(old) || entries.some((entry) => entry[1] !== undefined && listed(entry)),
    rewrites: entries.some(([verb]) => REWRITES.test(verb)),
    // The operand of `upsert` and `connectOrCreate` has keys named like writes, so the search starts below it.
    deep: entries.some(([, operand]) => [operand].flat().flatMap(valuesOf).some(holdsNestedWrite)),
  };
}

function holdsNestedWrite(value: unknown): boolean {
  return (isPlainObject(value) && isNestedWrite(value)) || valuesOf(value).some(holdsNestedWrite);
}

function valuesOf(value: unknown): unknown[] {
  return isPlainObject(value) || Array.isArray(value) ? Object.values(value) : [];
}

function isWhole(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}
