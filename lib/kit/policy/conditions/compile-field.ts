import { ConditionError, MissingFieldError } from "../errors.ts";
import { isDate } from "../plain-object.ts";
import { isDecimal, type Decimal } from "./decimal.ts";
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
  if (typeof value === "number" && isDecimal(found)) return found.cmp(value) === 0 ? TRUE : FALSE;
  return comparable(field, found, kindOf(value)) === primitive(value) ? TRUE : FALSE;
}

function compileOrdering(field: string, holds: (typeof orderings)[Ordering], value: Value): Test {
  const operand = primitive(value);
  return compare(
    field,
    value,
    (found) => holds(found, operand),
    (found) => holds(found.cmp(operand as number), 0),
  );
}

function compileIn(field: string, values: readonly Value[]): Test {
  const first = values[0]!;
  for (const value of values) {
    if (kindOf(value) !== kindOf(first)) throw new ConditionError(`The list for "${field}" mixes types.`);
  }
  const members = new Set(values.map(primitive));
  const hasDecimal = (found: Decimal): boolean =>
    members.has(Number(found)) && found.cmp(Number(found)) === 0;
  return compare(field, first, (found) => members.has(found), hasDecimal);
}

function compare(
  field: string,
  sample: Value,
  holds: (found: Primitive) => boolean,
  holdsExactly: (found: Decimal) => boolean,
): Test {
  const kind = kindOf(sample);
  return (record) => {
    const found = record[field];
    if (found === null) return UNKNOWN;
    if (typeof found === "object" && typeof sample === "number" && isDecimal(found)) {
      return holdsExactly(found) ? TRUE : FALSE;
    }
    return holds(comparable(field, found, kind)) ? TRUE : FALSE;
  };
}

// "7" is not 7, and a date that went through JSON is not a date. Answering "no" would grant under a `not`.
function comparable(field: string, found: unknown, kind: string): Primitive {
  const actual = kindOf(present(field, found));
  if (actual === kind) return primitive(found as Value);
  throw new ConditionError(`The record's "${field}" is of type ${actual}, but the condition needs ${kind}.`);
}

export function kindOf(value: unknown): string {
  if (typeof value === "string") return "string";
  if (typeof value === "bigint") return "number";
  if (!isDate(value)) return isDecimal(value) ? "decimal" : typeof value;
  return Number.isNaN(value.getTime()) ? "invalid date" : "date";
}

// Prisma accepts a number for a BigInt column, so 7n and 7 must compare as equal.
export function primitive(value: Value): Primitive {
  if (typeof value === "object") return value.getTime();
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function present(field: string, found: unknown): unknown {
  if (found === undefined) throw new MissingFieldError(field);
  return found;
}
