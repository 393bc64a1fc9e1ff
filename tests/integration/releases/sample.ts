import { resolve } from "node:path";
import { db } from "@/lib/db";

export const RELEASES = resolve(import.meta.dirname, "../../fixtures/releases");

/** A model's rows as JSON has them, in an order that does not depend on the database. */
export async function rowsOf(model: string) {
  const rows: Record<string, unknown>[] = await db()[model[0]!.toLowerCase() + model.slice(1)].findMany();
  const keyOf = (row) =>
    ["id", "tokenHash", "siteId", "name", "roleName", "permission", "key", "at"]
      .map((name) => row[name])
      .join();
  const sorted = rows.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return JSON.parse(
    JSON.stringify(sorted, (_, value) => (typeof value === "bigint" ? String(value) : value)),
  );
}
