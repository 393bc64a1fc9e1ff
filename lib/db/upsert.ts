// Like bulk.ts, for rows that may be there already.
import { insertion } from "./bulk";
import type { Client } from "./driver";
import type { Prisma } from "./generated/sqlite/client";

type Table = Prisma.ModelName;
type Row<Name extends Table> = Extract<
  Prisma.TypeMap["model"][Name]["operations"]["createMany"]["args"]["data"],
  unknown[]
>[number];
type Column<Name extends Table> = keyof Row<Name> & string;

/** Adds to the `sums` of the row with the same key, and sets its other columns. Keys may repeat. */
export function addToRows<Name extends Table>(
  tx: Client,
  table: Name,
  rows: Row<Name>[],
  { key, sums }: { key: Column<Name>[]; sums: Column<Name>[] },
): Promise<void> {
  const merged = new Map<string, Record<string, number>>();
  for (const row of rows as Record<string, number>[]) {
    const id = key.map((column) => row[column]).join("\0");
    const first = merged.get(id);
    if (first) for (const column of sums as string[]) first[column]! += row[column]!;
    else merged.set(id, { ...row });
  }
  return upsert(tx, table, [...merged.values()], key, sums, "true");
}

/** Replaces the row with the same key, unless its `time` is later. */
export function replaceOlderRows<Name extends Table>(
  tx: Client,
  table: Name,
  rows: Row<Name>[],
  { key, time }: { key: Column<Name>[]; time: Column<Name> },
): Promise<void> {
  return upsert(tx, table, rows, key, [], `"${table}"."${time}" <= excluded."${time}"`);
}

async function upsert(
  tx: Client,
  table: Table,
  rows: object[],
  key: string[],
  sums: string[],
  condition: string,
): Promise<void> {
  if (rows.length === 0) return;
  const { sql, json } = insertion(table, rows);
  const sets = Object.keys(rows[0]!)
    .filter((column) => !key.includes(column))
    .map(
      (column) =>
        `"${column}" = excluded."${column}"${sums.includes(column) ? ` + "${table}"."${column}"` : ""}`,
    );
  // Without a WHERE, SQLite takes ON for the start of a join.
  await tx.$executeRawUnsafe(
    `${sql} WHERE true ON CONFLICT ("${key.join('", "')}") DO UPDATE SET ${sets.join()} WHERE ${condition}`,
    json,
  );
}
