import { ConditionError, MissingFieldError } from "../errors.ts";
import { isDate } from "../plain-object.ts";
import type { FieldNode, Ordering, Value } from "./node.ts";
import { FALSE, TRUE, UNKNOWN, type Test, type Truth } from "./truth.ts";

type Primitive = Exclude<Value, Date>;

const orderings: Record<Ordering, (left: Primitive, right: Primitive) => boolean> = {
  lt: (left, right) => left < right,
  lte: (left, right) => left <= right,
  gt: (left, right) => left > right,
  gte: (left, right) => left >= right,
};

export function compileField(node: FieldNode): Test {
  if (node.op === "equals") return compileEquals(node.field, node.value);
  if (node.op === "null") return compileNull(node.field);
  if (node.op === "in") return compileIn(node.field, node.values);
  return compileOrdering(node.field, orderings[node.op], node.value);
}

function compileNull(field: string): Test {
  return (record) => (present(field, record[field]) === null ? TRUE : FALSE);
}

// The commonest test by far, so it answers in one step when the record holds the type that it should.
function compileEquals(field: string, value: Value): Test {
  if (typeof value === "string") {
    return (record) => {
      const found = record[field];
      return typeof found !== "string" ? equals(field, found, value) : found === value ? TRUE : FALSE;
    };
  }
  if (typeof value === "boolean") {
    return (record) => {
      const found = record[field];
      return typeof found !== "boolean" ? equals(field, found, value) : found === value ? TRUE : FALSE;
    };
  }
  if (typeof value === "number") {
    return (record) => {
      const found = record[field];
      return typeof found !== "number" ? equals(field, found, value) : found === value ? TRUE : FALSE;
    };
  }
  return (record) => equals(field, record[field], value);
}

function equals(field: string, found: unknown, value: Value): Truth {
  if (found === null) return UNKNOWN;
  return comparable(field, found, kindOf(value)) === primitive(value) ? TRUE : FALSE;
}

function compileOrdering(field: string, holds: (typeof orderings)[Ordering], value: Value): Test {
  const operand = primitive(value);
  return compare(field, value, (found) => holds(found, operand));
}

function compileIn(field: string, values: readonly Value[]): Test {
  const first = values[0]!;
  for (const value of values) {
    if (kindOf(value) !== kindOf(first)) throw new ConditionError(`The list for "${field}" mixes types.`);
  }
  const members = new Set(values.map(primitive));
  return compare(field, first, (found) => members.has(found));
}

function compare(field: string, sample: Value, holds: (found: Primitive) => boolean): Test {
  const kind = kindOf(sample);
  return (record) => {
    const found = record[field];
    if (found === null) return UNKNOWN;
    return holds(comparable(field, found, kind)) ? TRUE : FALSE;
  };
}

// "7" is not 7, and a date that went through JSON is not a date. Answering "no" would grant under a `not`.
function comparable(field: string, found: unknown, kind: string): Primitive {
  const actual = kindOf(present(field, found));
  if (actual === kind) return primitive(found as Value);
  throw new ConditionError(`The record's "${field}" is of type ${actual}, but the condition needs ${kind}.`);
}

function kindOf(value: unknown): string {
  if (typeof value === "string") return "string";
  if (typeof value === "bigint") return "number";
  if (!isDate(value)) return typeof value;
  return Number.isNaN(value.getTime()) ? "invalid date" : "date";
}

// Prisma accepts a number for a BigInt column, so 7n and 7 must compare as equal.
function primitive(value: Value): Primitive {
  if (typeof value === "object") return value.getTime();
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function present(field: string, found: unknown): unknown {
  if (found === undefined) throw new MissingFieldError(field);
  return found;
}
