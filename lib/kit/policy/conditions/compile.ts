// Turns a tree into closures, once. No branch is skipped: a field that the record lacks is then an error for
// every record, instead of only for those whose other values happen to reach it.

import { ConditionError } from "../errors.ts";
import { isDate, isObject, type PlainObject } from "../plain-object.ts";
import { compileField, present } from "./compile-field.ts";
import type { Node, RelationNode } from "./node.ts";
import { FALSE, TRUE, UNKNOWN, type Test } from "./truth.ts";

const always: Test = () => TRUE;
const never: Test = () => FALSE;
const undecided: Test = () => UNKNOWN;

export function compile(node: Node): Test {
  switch (node.op) {
    case "const":
      return node.value ? always : node.unknown ? undecided : never;
    case "because":
    case "rule":
      return compile(node.part);
    case "and":
      return balance(node.parts, both);
    case "or":
      return balance(node.parts, either);
    case "not":
      return opposite(compile(node.part));
    case "is":
    case "some":
    case "every":
      return compileRelation(node);
    case "defer":
    case "code":
      throw new ConditionError("This condition depends on a rule that only its authorizer can run.");
    default:
      return compileField(node);
  }
}

// Pairs instead of a loop, because they are faster; halves instead of a chain, to keep the stack shallow.
function balance(parts: readonly Node[], pair: (left: Test, right: Test) => Test): Test {
  if (parts.length === 1) return compile(parts[0]!);
  if (parts.length === 2) return pair(compile(parts[0]!), compile(parts[1]!));
  const middle = parts.length >> 1;
  return pair(balance(parts.slice(0, middle), pair), balance(parts.slice(middle), pair));
}

function opposite(test: Test): Test {
  return (record) => TRUE - test(record);
}

function both(left: Test, right: Test): Test {
  return (record) => Math.min(left(record), right(record));
}

function either(left: Test, right: Test): Test {
  return (record) => Math.max(left(record), right(record));
}

function compileRelation({ op, field, part }: RelationNode): Test {
  const test = compile(part);
  if (op === "is") {
    return (record) => {
      const related = relatedRecord(record, field);
      return related === null ? FALSE : test(related);
    };
  }
  // Prisma asks whether a matching row exists (`some`) or a failing one does (`every`). Unknown is neither.
  const sought = op === "some" ? TRUE : FALSE;
  return (record) => {
    const rows = present(field, record[field]);
    if (!Array.isArray(rows)) throw new ConditionError(`"${op}" needs "${field}" to be a list of records.`);
    let answer = TRUE - sought;
    for (const row of rows) if (test(asRecord(field, row)) === sought) answer = sought;
    return answer;
  };
}

export function relatedRecord(record: PlainObject, field: string): PlainObject | null {
  const related = present(field, record[field]);
  return related === null ? null : asRecord(field, related);
}

function asRecord(field: string, value: unknown): PlainObject {
  if (isObject(value) && !Array.isArray(value) && !isDate(value) && !ArrayBuffer.isView(value)) return value;
  throw new ConditionError(`The condition treats "${field}" as a related record, which it is not.`);
}
