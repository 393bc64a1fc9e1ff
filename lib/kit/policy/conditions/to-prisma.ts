import { NoScopeError } from "../errors.ts";
import { columnsOf, type Key } from "./key.ts";
import { nodesOf, partsOf, type Node, type RelationNode } from "./node.ts";
import { comparison, inPieces, needsPieces, spelledOut, wholeList } from "./prisma-values.ts";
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
  const [column] = columnsOf(key);
  const constant = constantOf(tree);
  if (constant !== undefined) return { AND: [{ [column]: constant ? { notIn: [] } : { in: [] } }] };
  const writer = new FilterWriter(tree, rule);
  // Prisma refuses to cut a query that has a `notIn`, whatever the caller adds to it.
  return { AND: writer.long ? [writer.write(tree), { [column]: { notIn: [] } }] : [writer.write(tree)] };
}

/** The filter for a pruned tree whose answer is not constant. */
export function toFilter(tree: Node, rule: string): object {
  return new FilterWriter(tree, rule).write(tree);
}

class FilterWriter {
  readonly long: boolean;
  readonly #rule: string;

  constructor(tree: Node, rule: string) {
    const lists = uncuttable(tree).flatMap((node) => (node.op === "in" ? [node.values] : []));
    this.long = needsPieces(lists, tree, rule);
    this.#rule = rule;
  }

  write(node: Node, cuttable: boolean = true): object {
    const partsCuttable = cuttable && narrows(node);
    const inner = (part: Node): object => this.write(part, partsCuttable);
    switch (node.op) {
      case "because":
      case "rule":
        return inner(node.part);
      case "and":
      case "or": {
        const parts = openParts(node);
        return parts.length === 1 ? inner(parts[0]!) : { [node.op.toUpperCase()]: parts.map(inner) };
      }
      case "not":
        return { NOT: inner(node.part) };
      case "is":
      case "some":
      case "every":
        return relationFilter(node, inner);
      case "null":
        return { [node.field]: null };
      case "in":
        return (cuttable ? wholeList : this.long ? inPieces : spelledOut)(node.field, node.values);
      case "const":
      case "defer":
      case "code":
        throw new NoScopeError(this.#rule);
      default:
        return comparison(node.field, node.op, node.value);
    }
  }
}

function relationFilter({ op, field, part }: RelationNode, write: (part: Node) => object): object {
  if (constantOf(part) === undefined) return { [field]: { [op]: write(part) } };
  // Pruning leaves only the constants that ask whether a related row exists.
  return { [field]: { [op === "every" ? "none" : op]: {} } };
}

function openParts(node: Node): Node[] {
  return partsOf(node).filter((part) => constantOf(part) === undefined);
}

/** Whether a row passes this node only by passing each of its parts, and in one way. */
function narrows(node: Node): boolean {
  if (node.op === "or") return openParts(node).length === 1;
  return node.op !== "not" && node.op !== "some" && node.op !== "every";
}

function uncuttable(node: Node): Node[] {
  return openParts(node).flatMap(narrows(node) ? uncuttable : nodesOf);
}
