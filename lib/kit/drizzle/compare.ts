// Comparisons that the database answers as `can` does for the row that Drizzle reads back. Others are refused.

import { sql, type Column, type SQL } from "drizzle-orm";
import { kindOf } from "../policy/conditions/compile-field.ts";
import type { Ordering, Value } from "../policy/conditions/node.ts";
import { ConditionError } from "../policy/errors.ts";

const SIGNS = { equals: "=", lt: "<", lte: "<=", gt: ">", gte: ">=" };
const DAY = 86_400_000;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

const ofKind = (kind: string) => (value: Value) => kindOf(value) === kind;
const isSafeNumber = (value: Value): boolean =>
  kindOf(value) === "number" && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;

/** For each kind of column, the values that it can be compared with. */
const comparable: [columnType: RegExp, takes: (value: Value) => boolean][] = [
  [/^(PgText|PgVarchar|PgEnum(Object)?Column|SQLiteText)$/, ofKind("string")],
  [/^(PgBoolean|SQLiteBoolean)$/, ofKind("boolean")],
  [/^(Pg(Big(Int|Serial)64|NumericBigInt|DoublePrecision)|SQLiteReal)$/, ofKind("number")],
  // These pass through a JavaScript number on their way back, which rounds what is larger.
  [/^Pg(Integer|SmallInt|(Small)?Serial|Big(Int|Serial)53|NumericNumber)$/, isSafeNumber],
  [/^SQLite(Integer|Numeric(Number|BigInt))$/, isSafeNumber],
  [/^(PgTimestamp|SQLiteTimestamp)$/, ofKind("date")],
  // PostgreSQL would first round or normalize any other value.
  [/^PgUUID$/, (value) => typeof value === "string" && UUID.test(value)],
  [/^PgDate$/, (value) => typeof value === "object" && value.getTime() % DAY === 0],
  [/^PgReal$/, (value) => typeof value === "number" && Number(value.toPrecision(6)) === value],
];

export function compare(column: Column, op: "equals" | Ordering, value: Value): SQL {
  const operand = bind(column, value);
  if (column.columnType !== "PgTimestamp") return sql`(${column} ${sql.raw(SIGNS[op])} ${operand})`;
  // The column holds microseconds, which a Date drops.
  const next = bind(column, new Date(Number(value) + 1));
  if (op === "equals") return sql`(${column} >= ${operand} and ${column} < ${next})`;
  const bound = op === "gt" || op === "lte" ? next : operand;
  return op === "lt" || op === "lte" ? sql`(${column} < ${bound})` : sql`(${column} >= ${bound})`;
}

export function isAmong(column: Column, values: readonly Value[]): SQL {
  const subject = column.columnType === "PgTimestamp" ? sql`date_trunc('milliseconds', ${column})` : column;
  return sql`(${subject} in (${sql.join(
    values.map((value) => bind(column, value)),
    sql`, `,
  )}))`;
}

/** JSON's own null is read back as NULL is, and the database tells them apart. */
export function refuseJson(column: Column): Column {
  if (column.dataType !== "json") return column;
  throw new ConditionError(`The column "${column.name}" holds JSON, which a condition cannot test.`);
}

function bind(column: Column, value: Value): SQL {
  const takes = comparable.find(([type]) => type.test(column.columnType))?.[1];
  if (takes?.(value) !== true) {
    throw new ConditionError(
      `The column "${column.name}" (${column.columnType}) cannot be compared with the ${kindOf(value)} ` +
        `${String(value)}: the database and can() might not agree.`,
    );
  }
  // Drizzle would round the date down to a whole second.
  if ("mode" in column && column.mode === "timestamp") return sql`${Number(value) / 1000}`;
  return sql`${sql.param(value, column)}`;
}
