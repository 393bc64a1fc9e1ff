//   db.select().from(posts).where(toDrizzle(auth.scope("post.show"), posts));

import { getTableColumns, getTableName, isNull, sql, type Column, type SQL, type Table } from "drizzle-orm";
import type { Node } from "../policy/conditions/node.ts";
import { parseWhere } from "../policy/conditions/parse-where.ts";
import { valuesIn } from "../policy/conditions/prisma-values.ts";
import type { Scope } from "../policy/conditions/to-prisma.ts";
import { didYouMean } from "../policy/did-you-mean.ts";
import { ConditionError } from "../policy/errors.ts";
import { compare, isAmong, refuseJson } from "./compare.ts";

/** What SQLite takes. PostgreSQL takes twice as many, and beyond that its error names no cause. */
const MOST_VALUES = 32_766;

/** A scope as a Drizzle condition. It is never `undefined`, and keeps its meaning inside `and`, `or` and `not`. */
export function toDrizzle(scope: Scope, table: Table): SQL {
  // An empty filter would be every row.
  if (!Array.isArray((scope as Partial<Scope> | undefined)?.AND) || scope.AND.length === 0) {
    throw new ConditionError("toDrizzle() takes what auth.scope() returns, and then a table.");
  }
  const tree = parseWhere(scope, "toDrizzle");
  const count = valuesIn(tree);
  if (count <= MOST_VALUES) return write(tree, table);
  throw new ConditionError(`The scope lists ${count} values, and a query takes at most ${MOST_VALUES}.`);
}

function write(node: Node, table: Table): SQL {
  switch (node.op) {
    case "const":
      return node.value ? sql`(1 = 1)` : sql`(1 = 0)`;
    case "and":
    case "or":
      return sql`(${sql.join(
        node.parts.map((part) => write(part, table)),
        sql.raw(` ${node.op} `),
      )})`;
    case "not":
      return sql`(not ${write(node.part, table)})`;
    case "null":
      return sql`(${isNull(columnOf(table, node.field))})`;
    case "in":
      return isAmong(columnOf(table, node.field), node.values);
    case "equals":
    case "lt":
    case "lte":
    case "gt":
    case "gte":
      return compare(columnOf(table, node.field), node.op, node.value);
    default:
      throw new ConditionError(
        `The rule reads "${"field" in node ? node.field : node.op}" as a relation, and toDrizzle() takes only ` +
          `the columns of "${getTableName(table)}". Load the related ids in the rule, and test a column with "in".`,
      );
  }
}

function columnOf(table: Table, field: string): Column {
  const columns = getTableColumns(table) as Record<string, Column>;
  if (Object.hasOwn(columns, field)) return refuseJson(columns[field]!);
  throw new ConditionError(
    `The table "${getTableName(table)}" has no column "${field}", and toDrizzle() takes no relations.` +
      didYouMean(field, Object.keys(columns)),
  );
}
