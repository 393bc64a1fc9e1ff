import { ConditionError } from "../errors.ts";
import { isDate, isObject, isPlainObject, type PlainObject } from "../plain-object.ts";
import { ALL, join, negate, NONE, type Node, type Ordering, type Value } from "./node.ts";

type Operator = (field: string, operand: unknown) => Node;

const ordering =
  (op: Ordering): Operator =>
  (field, operand) => {
    const value = parseValue(field, operand);
    if (typeof value === "string" || typeof value === "boolean") {
      throw new ConditionError(
        `"${op}" on "${field}" takes a number or a date: databases order text differently.`,
      );
    }
    return { op, field, value };
  };

const scalarOperators = new Map<string, Operator>([
  ["equals", parseEquals],
  ["not", (field, operand) => parseScalar(field, operand, true)],
  ["in", parseIn],
  ["notIn", (field, operand) => negate(parseIn(field, operand))],
  ["lt", ordering("lt")],
  ["lte", ordering("lte")],
  ["gt", ordering("gt")],
  ["gte", ordering("gte")],
]);

const relationOperators = new Map<string, Operator>([
  ["is", parseIs],
  ["isNot", (field, operand) => negate(parseIs(field, operand))],
  ["some", (field, operand) => ({ op: "some", field, part: parseWhere(operand, field) })],
  ["every", (field, operand) => ({ op: "every", field, part: parseWhere(operand, field) })],
  ["none", (field, operand) => negate({ op: "some", field, part: parseWhere(operand, field) })],
]);

// Case, wildcards, JSON and lists behave differently from one database to the next.
const refused =
  /^(contains|startsWith|endsWith|mode|search|has|hasSome|hasEvery|isEmpty|isSet|path|(string|array)_(contains|starts_with|ends_with))$/;

/** Reads a filter in Prisma's syntax. Values are copied, so later changes to the filter have no effect. */
export function parseWhere(filter: unknown, owner: string): Node {
  // Reading `constructor` spares most filters the slower test, and `for…in` then misses no inherited key.
  const literal = isObject(filter) && filter.constructor === Object;
  if (!literal && !isPlainObject(filter)) throw unexpected(owner, filter, "a filter object");
  let first: Node | undefined;
  let parts: Node[] | undefined;
  for (const key in filter) {
    const part = parseEntry(key, filter[key]);
    if (first === undefined) first = part;
    else (parts ??= [first]).push(part);
  }
  return parts === undefined ? (first ?? ALL) : { op: "and", parts };
}

function parseEntry(key: string, operand: unknown): Node {
  if (key === "AND") return join("and", parseList(key, operand));
  if (key === "OR") return join("or", parseList(key, operand));
  if (key === "NOT") return join("and", parseList(key, operand).map(negate));
  return isPlainObject(operand) ? parseOperators(key, operand) : parseEquals(key, operand);
}

function parseList(key: string, operand: unknown): Node[] {
  // Array.from visits holes, which `map` would skip.
  return Array.from(Array.isArray(operand) ? operand : [operand], (filter) => parseWhere(filter, key));
}

function parseOperators(field: string, filter: PlainObject): Node {
  const keys = Object.keys(filter);
  if (keys.length === 0 || keys.some((key) => scalarOperators.has(key) || refused.test(key))) {
    return parseScalar(field, filter, false);
  }
  if (!keys.some((key) => relationOperators.has(key))) return parseIs(field, filter);
  return join(
    "and",
    keys.map((key) => operator(relationOperators, key, field)(field, filter[key])),
  );
}

// Prisma negates each operator of a `not` on its own: `not: { gt: 1, lt: 5 }` is "≤ 1 and ≥ 5".
function parseScalar(field: string, filter: unknown, negated: boolean): Node {
  const signed = (node: Node): Node => (negated ? negate(node) : node);
  if (!isPlainObject(filter)) return signed(parseEquals(field, filter));
  // Prisma reads `not: { not: null }` as a single negation.
  if (negated && "not" in filter)
    throw new ConditionError(`A "not" inside a "not" on "${field}" is refused.`);
  const parts = Object.entries(filter).map(([key, operand]) =>
    signed(operator(scalarOperators, key, field)(field, operand)),
  );
  if (parts.length === 0) throw new ConditionError(`The filter on "${field}" is empty.`);
  return join("and", parts);
}

function operator(operators: Map<string, Operator>, key: string, field: string): Operator {
  const found = operators.get(key);
  if (found !== undefined) return found;
  const why = refused.test(key) ? "its answer depends on the database" : "it is not an operator here";
  throw new ConditionError(`"${key}" on "${field}" is refused: ${why}.`);
}

function parseIs(field: string, operand: unknown): Node {
  return operand === null
    ? { op: "null", field, relation: true }
    : { op: "is", field, part: parseWhere(operand, field) };
}

function parseEquals(field: string, operand: unknown): Node {
  return operand === null
    ? { op: "null", field }
    : { op: "equals", field, value: parseValue(field, operand) };
}

function parseIn(field: string, operand: unknown): Node {
  if (!Array.isArray(operand)) throw unexpected(field, operand, "a list");
  const values = Array.from(operand, (value) => parseValue(field, value));
  return values.length === 0 ? NONE : { op: "in", field, values };
}

function parseValue(field: string, value: unknown): Value {
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (isDate(value) && !Number.isNaN(value.getTime())) return new Date(value.getTime());
  throw unexpected(field, value, "a string, a finite number, a boolean or a valid date");
}

function unexpected(field: string, value: unknown, expected: string): ConditionError {
  return new ConditionError(
    value === undefined
      ? `"${field}" is undefined in a condition. Prisma would drop it and match every row.`
      : `"${field}" in a condition takes ${expected}.`,
  );
}
