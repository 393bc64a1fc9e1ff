import { ALL, contains, NONE, UNDECIDED, type Node } from "./node.ts";

/** The answer of a pruned tree when it is the same for every record. */
export function constantOf(node: Node): boolean | undefined {
  switch (node.op) {
    case "const":
      return node.value;
    case "because":
    case "rule":
      return constantOf(node.part);
    case "and":
    case "or":
      return constantOfParts(node.op, node.parts);
    default:
      return undefined;
  }
}

function constantOfParts(op: "and" | "or", parts: readonly Node[]): boolean | undefined {
  const neutral = op === "and";
  let answer: boolean | undefined = neutral;
  for (const part of parts) {
    const constant = constantOf(part);
    if (constant === !neutral) return constant;
    if (constant === undefined) answer = undefined;
  }
  return answer;
}

/**
 * Drops the branches that cannot change the answer. Afterwards a tree with a constant answer reads no field,
 * and still names its reasons.
 */
export function prune(node: Node): Node {
  switch (node.op) {
    case "and":
    case "or":
      return node.parts.every(readsField) ? node : pruneParts(node.op, node.parts);
    case "not": {
      const part = prune(node.part);
      // Prisma has no constant for unknown, so the whole negation is left undecided.
      if (contains(part, (inner) => "unknown" in inner)) return UNDECIDED;
      const constant = constantOf(part);
      if (constant === undefined) return { op: "not", part };
      return constant ? NONE : ALL;
    }
    case "is":
    case "some":
    case "every": {
      const part = prune(node.part);
      return constantOf(part) === (node.op === "every") ? part : { op: node.op, field: node.field, part };
    }
    case "because":
    case "rule": {
      const part = prune(node.part);
      return part === node.part ? node : { ...node, part };
    }
    default:
      return node;
  }
}

function pruneParts(op: "and" | "or", all: readonly Node[]): Node {
  const parts = all.map(prune);
  const deciding = op === "or";
  if (constantOfParts(op, parts) !== deciding) return { op, parts };
  return { op, parts: parts.filter((part) => constantOf(part) === deciding) };
}

/** The usual case, in which there is nothing to drop and so nothing to copy. */
function readsField(node: Node): boolean {
  return node.op === "because"
    ? readsField(node.part)
    : node.op === "equals" || node.op === "in" || node.op === "null";
}
