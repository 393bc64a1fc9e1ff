import { NoScopeError } from "../errors.ts";
import { columnsOf, type Key } from "./key.ts";
import type { Node, RelationNode, Value } from "./node.ts";
import { constantOf } from "./prune.ts";

/** A Prisma `where`. Everything is under `AND`, so that spreading it beside other keys cannot overwrite it. */
export interface Scope {
  AND: object[];
}

/**
 * Prisma drops `{}` and `{ OR: [] }` when they are nested, whatever they meant. So neither is ever written:
 * constants are folded away, and "all" and "none" become tests of the key column against an empty list.
 */
export function toScope(tree: Node, key: Key, rule: string): Scope {
  const constant = constantOf(tree);
  if (constant === undefined) return { AND: [toFilter(tree, rule)] };
  return { AND: [{ [columnsOf(key)[0]]: constant ? { notIn: [] } : { in: [] } }] };
}

function toFilter(node: Node, rule: string): object {
  switch (node.op) {
    case "because":
    case "rule":
      return toFilter(node.part, rule);
    case "and":
    case "or": {
      const parts = node.parts.filter((part) => constantOf(part) === undefined);
      if (parts.length === 1) return toFilter(parts[0]!, rule);
      return { [node.op.toUpperCase()]: parts.map((part) => toFilter(part, rule)) };
    }
    case "not":
      return { NOT: toFilter(node.part, rule) };
    case "is":
    case "some":
    case "every":
      return toRelationFilter(node, rule);
    case "null":
      return { [node.field]: null };
    case "in":
      return { [node.field]: { in: node.values.map(copy) } };
    case "equals":
      return { [node.field]: copy(node.value) };
    case "lt":
    case "lte":
    case "gt":
    case "gte":
      return { [node.field]: { [node.op]: copy(node.value) } };
    default:
      throw new NoScopeError(rule);
  }
}

function toRelationFilter({ op, field, part }: RelationNode, rule: string): object {
  if (constantOf(part) === undefined) return { [field]: { [op]: toFilter(part, rule) } };
  // Pruning leaves only the constants that ask whether a related row exists.
  return { [field]: { [op === "every" ? "none" : op]: {} } };
}

function copy(value: Value): Value {
  return typeof value === "object" ? new Date(value.getTime()) : value;
}
