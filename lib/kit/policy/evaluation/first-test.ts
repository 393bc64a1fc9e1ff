// Most answers are applied to one record only, and for one record walking the tree costs less than compiling it.

import { compile } from "../conditions/compile.ts";
import type { Node, Value } from "../conditions/node.ts";
import { FALSE, TRUE, type Truth } from "../conditions/truth.ts";
import type { PlainObject } from "../plain-object.ts";

/** `compile(node)(record)`. Like it, this skips no branch. */
export function testOnce(node: Node, record: PlainObject): Truth {
  if (node.op !== "and" && node.op !== "or") return testPart(node, record);
  const { parts } = node;
  const isAnd = node.op === "and";
  let truth = isAnd ? TRUE : FALSE;
  for (let index = 0; index < parts.length; index++) {
    const own = testPart(parts[index]!, record);
    if (isAnd ? own < truth : own > truth) truth = own;
  }
  return truth;
}

function testPart(node: Node, record: PlainObject): Truth {
  if (node.op === "equals") return equals(record[node.field], node.value) ?? compile(node)(record);
  if (node.op === "and" || node.op === "or") return testOnce(node, record);
  return node.op === "because" || node.op === "rule" ? testPart(node.part, record) : compile(node)(record);
}

/** Only where `===` is all that it takes. A comparison for each type is faster than one for all. */
function equals(found: unknown, value: Value): Truth | undefined {
  if (typeof value === "number" && typeof found === "number") return found === value ? TRUE : FALSE;
  if (typeof value === "string" && typeof found === "string") return found === value ? TRUE : FALSE;
  if (typeof value === "boolean" && typeof found === "boolean") return found === value ? TRUE : FALSE;
  return undefined;
}
