//   prisma.post.findMany({ include: auth.include("post.update") });

import { columnsOf, type Key } from "../conditions/key.ts";
import { join, negate, readsOf, type FieldNode, type Node, type RelationNode } from "../conditions/node.ts";
import { constantOf } from "../conditions/prune.ts";
import { toFilter } from "../conditions/to-prisma.ts";

type Read = FieldNode | RelationNode;

export interface Knowledge {
  /** For error messages. */
  rules: string;
  /** Fields that the policies declare to be relations. `{ org: null }` alone does not say. */
  relations: readonly string[];
  keyOf(policy: string): Key | undefined;
}

/** The Prisma `include` with which these pruned trees give the answers that they would with everything loaded. */
export function toInclude(trees: readonly Node[], known: Knowledge): object {
  const related = byField(trees).filter(
    ([field, reads]) => reads.some(isRelation) || known.relations.includes(field),
  );
  return Object.fromEntries(related.map(([field, reads]) => [field, load(reads, known)]));
}

function load(reads: readonly Read[], known: Knowledge): object | true {
  const relations = reads.filter((read) => "part" in read);
  const query = { ...fieldsOf(relations, known), ...rowsOf(relations, known) };
  return Object.keys(query).length === 0 ? true : query;
}

function fieldsOf(relations: readonly RelationNode[], known: Knowledge): object {
  const parts = relations.map(({ part }) => part);
  const fields = byField(parts).map(([field, reads]) => [field, load(reads, known)] as const);
  if (fields.length > 0) return { select: Object.fromEntries(fields) };
  // Only the row's existence matters, but Prisma must be given a column. Without one to name, it loads them all.
  const policy = parts.find((part) => part.op === "rule")?.policy;
  const key = policy === undefined ? undefined : known.keyOf(policy);
  return key === undefined ? {} : { select: { [columnsOf(key)[0]]: true } };
}

/** `some` is decided by a row that matches, and `every` by one that fails. No other row changes anything. */
function rowsOf(relations: readonly RelationNode[], known: Knowledge): object {
  const deciding = relations
    .filter(({ op }) => op !== "is")
    .map(({ op, part }) => (op === "some" || constantOf(part) !== undefined ? part : negate(part)));
  if (deciding.length === 0) return {};
  // Pruning leaves only the constants for which any row decides.
  const anyRow = deciding.filter((part) => constantOf(part) !== undefined);
  if (anyRow.length > 0) return anyRow.length === deciding.length ? { take: 1 } : {};
  // One such row would do, but with `take` Prisma refuses more records than a query takes values.
  return { where: toFilter(join("or", deciding), known.rules) };
}

function byField(trees: readonly Node[]): [string, Read[]][] {
  const reads = trees.flatMap(readsOf);
  const fields = [...new Set(reads.map(({ field }) => field))];
  return fields.map((field) => [field, reads.filter((read) => read.field === field)]);
}

function isRelation(read: Read): boolean {
  return "part" in read || "relation" in read;
}
