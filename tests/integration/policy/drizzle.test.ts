import Database from "better-sqlite3";
import { and, eq, lte, not, or, sql } from "drizzle-orm";
import { drizzle as onSqlite } from "drizzle-orm/better-sqlite3";
import { drizzle as onPostgres } from "drizzle-orm/node-postgres";
import * as p from "drizzle-orm/pg-core";
import * as s from "drizzle-orm/sqlite-core";
import fc from "fast-check";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import { toDrizzle } from "doorward/drizzle";
import { createAuthorizer, definePolicy } from "doorward/policy";
import { cook, drawRows, flatRecipe, numRuns, seed } from "./arbitraries";
import { postgres } from "./database";

const tables = {
  postgres: p.pgTable("post", {
    id: p.integer().primaryKey(),
    authorId: p.integer("author_id"),
    status: p.text(),
    published: p.boolean(),
    views: p.bigint({ mode: "bigint" }),
    score: p.doublePrecision(),
    price: p.numeric({ mode: "number" }),
    archivedAt: p.timestamp("archived_at"),
    seenAt: p.timestamp("seen_at"),
    amount: p.numeric(),
    meta: p.jsonb(),
  }),
  sqlite: s.sqliteTable("post", {
    id: s.integer().primaryKey(),
    authorId: s.integer("author_id"),
    status: s.text(),
    published: s.integer({ mode: "boolean" }),
    views: s.numeric({ mode: "bigint" }),
    score: s.real(),
    price: s.numeric({ mode: "number" }),
    archivedAt: s.integer("archived_at", { mode: "timestamp_ms" }),
    seenAt: s.integer("seen_at", { mode: "timestamp" }),
    amount: s.numeric(),
    meta: s.text({ mode: "json" }),
  }),
};
const table = postgres ? tables.postgres : tables.sqlite;

let client, db, posts;

beforeAll(async () => {
  const { columns } = postgres ? p.getTableConfig(tables.postgres) : s.getTableConfig(tables.sqlite);
  const create = `CREATE TEMPORARY TABLE post (${columns.map((column) => `"${column.name}" ${column.getSQLType()}`).join(", ")})`;
  if (postgres) {
    client = new pg.Client(process.env.TEST_POSTGRES_URL);
    await client.connect();
    await client.query(create);
  } else client = new Database(":memory:").exec(create);
  db = postgres ? onPostgres(client) : onSqlite(client);
  await db.insert(table).values(drawRows().posts.map(({ orgId, ...row }) => row));
  // A time with more digits than a Date has, or with fewer.
  await db.update(table).set({ seenAt: postgres ? sql`'1970-01-01 00:00:01.000400'` : new Date(1_000) });
  posts = await db.select().from(table);
});
afterAll(() => (postgres ? client.end() : client.close()));

const authorizerFor = (step) => createAuthorizer([definePolicy("post").rule("show", () => cook(step))], {});
const conditionFor = (step) => toDrizzle(authorizerFor(step).scope("post.show"), table);
const ids = (rows) => rows.map((row) => Number(row.id)).sort((a, b) => a - b);
const allowed = (step) => ids(authorizerFor(step).filter("post.show", posts));
const query = async (condition) => ids(await db.select({ id: table.id }).from(table).where(condition));

/** SQLite's driver rounds the largest bigints, so conditions on them are refused. */
function withSmallNumbers(part) {
  if (typeof part === "bigint") return part % 7n;
  if (Array.isArray(part)) return part.map(withSmallNumbers);
  if (part === null || typeof part !== "object" || part instanceof Date) return part;
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, withSmallNumbers(value)]));
}

test("can and the database agree on every row, also inside a caller's and, or and not", async () => {
  let split = 0;
  const early = { where: { id: { lte: 10 } } };
  const property = fc.asyncProperty(
    postgres ? flatRecipe : flatRecipe.map(withSmallNumbers),
    async (step) => {
      const condition = conditionFor(step);
      const listed = await query(condition);
      expect(listed).toEqual(allowed(step));
      expect(await query(not(condition))).toEqual(allowed({ not: step }));
      expect(await query(and(condition, lte(table.id, 10)))).toEqual(allowed({ allOf: [step, early] }));
      expect(await query(or(condition, lte(table.id, 10)))).toEqual(allowed({ anyOf: [step, early] }));
      if (listed.length > 0 && listed.length < posts.length) split++;
    },
  );
  await fc.assert(property, { seed, numRuns });
  expect(split).toBeGreaterThan(numRuns / 4);
});

test.each([998, 1_001, 1_200, 31_000])(
  "a list of %i agrees for reads, counts and updates",
  async (length) => {
    const list = Array.from({ length }, (_, index) => 20 + index);
    for (const id of [{ in: list }, { notIn: list }]) {
      const [step, condition] = [{ where: { id } }, conditionFor({ where: { id } })];
      expect(await db.$count(table, condition)).toBe(allowed(step).length);
      expect(ids(await db.update(table).set({ amount: null }).where(condition).returning())).toEqual(
        allowed(step),
      );
    }
  },
);

test("a delete removes the allowed rows only", async () => {
  await db.insert(table).values([
    { id: 101, status: "mine" },
    { id: 102, status: "theirs" },
  ]);
  expect(
    ids(
      await db
        .delete(table)
        .where(conditionFor({ where: { status: "mine" } }))
        .returning(),
    ),
  ).toEqual([101]);
  expect(ids(await db.delete(table).where(eq(table.id, 102)).returning())).toEqual([102]);
});

test.each(["equals", "lt", "lte", "gt", "gte", "in"])(
  "%s agrees on a column that is finer or coarser than a Date",
  async (operator) => {
    for (const time of [999, 1_000, 1_001, 1_500]) {
      const step = {
        where: { seenAt: { [operator]: operator === "in" ? [new Date(time)] : new Date(time) } },
      };
      expect(await query(conditionFor(step))).toEqual(allowed(step));
    }
  },
);

test.each([
  [{ org: { suspended: true } }, /reads "org" as a relation/],
  [{ comments: { none: {} } }, /reads "comments" as a relation/],
  [{ org: null }, /has no column "org"/],
  [{ autorId: 1 }, /Did you mean "authorId"/],
  [{ constructor: null }, /has no column "constructor"/],
  [{ authorId: "1" }, /cannot be compared with the string 1/],
  [{ authorId: 2n ** 53n }, /cannot be compared/],
  [{ amount: "10" }, /cannot be compared/],
  [{ meta: null }, /holds JSON/],
  [{ id: { in: Array.from({ length: 33_000 }, (_, id) => id) } }, /lists 33000 values/],
])("what it cannot write is refused (%#)", (filter, message) => {
  expect(() => conditionFor({ where: filter })).toThrow(message);
});

test.each([undefined, {}, { AND: [] }])("%o is not a scope", (scope) => {
  expect(() => toDrizzle(scope as never, table)).toThrow(/takes what auth.scope\(\) returns/);
});
