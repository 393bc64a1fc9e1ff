// A condition is a tree of plain data, so that the check, the query and the browser can share it.

import type { MaybePromise } from "../maybe-promise.ts";
import type { PlainObject } from "../plain-object.ts";
import type { Truth } from "./truth.ts";

export type Value = string | number | bigint | boolean | Date;
export type Ordering = "lt" | "lte" | "gt" | "gte";

export type FieldNode =
  | { op: "null"; field: string; relation?: true }
  | { op: "equals" | Ordering; field: string; value: Value }
  | { op: "in"; field: string; values: readonly Value[] };

export interface RelationNode {
  op: "is" | "some" | "every";
  field: string;
  part: Node;
}

/** Names the reason to give when `part` does not hold. */
export interface BecauseNode {
  op: "because";
  part: Node;
  code: string;
  details?: object;
  /** The class to throw. */
  error?: new (denial: never) => Error;
  message?: string;
}

/** Says whose answer `part` is. `lineage` is the policy's name, then its ancestors'. */
export interface RuleNode {
  op: "rule";
  part: Node;
  policy: string;
  rule: string;
  lineage: readonly string[];
  preCheck?: string;
  message?: string;
}

/** Another rule's answer, still to be fetched. Linking replaces it. */
export interface DeferNode {
  op: "defer";
  policy: { readonly name: string } | undefined;
  rule: string;
  record?: object;
}

/** A record rule: its answer exists only per record. */
export interface CodeNode {
  op: "code";
  /** `trail` belongs to whoever made the node, and is only handed on. */
  judge(record: PlainObject, trail: object): MaybePromise<Judgement>;
}

/** A node's answer for one record, with the answers of its parts. */
export interface Judgement {
  node: Node;
  truth: Truth;
  parts: readonly Judgement[];
}

export type Node =
  | { op: "const"; value: boolean; unknown?: true }
  | { op: "and" | "or"; parts: readonly Node[] }
  | { op: "not"; part: Node }
  | FieldNode
  | RelationNode
  | BecauseNode
  | RuleNode
  | DeferNode
  | CodeNode;

export const ALL: Node = { op: "const", value: true };
export const NONE: Node = { op: "const", value: false };
/** SQL's unknown: it passes no record, and nor does its negation. */
export const UNDECIDED: Node = { op: "const", value: false, unknown: true };

export function join(op: "and" | "or", parts: readonly Node[]): Node {
  if (parts.length === 0) return op === "and" ? ALL : NONE;
  return parts.length === 1 ? parts[0]! : { op, parts };
}

export function negate(part: Node): Node {
  return { op: "not", part };
}

export function contains(node: Node, matches: (node: Node) => boolean): boolean {
  if (matches(node)) return true;
  if ("parts" in node) return node.parts.some((part) => contains(part, matches));
  return "part" in node && contains(node.part, matches);
}

export function partsOf(node: Node): readonly Node[] {
  return "parts" in node ? node.parts : "part" in node ? [node.part] : [];
}

/** A node and all that are under it. */
export function nodesOf(node: Node): Node[] {
  return [node, ...partsOf(node).flatMap(nodesOf)];
}

/** The nodes that read a field of the record itself, and not of a related one. */
export function readsOf(node: Node): (FieldNode | RelationNode)[] {
  return "field" in node ? [node] : partsOf(node).flatMap(readsOf);
}
