import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createAuthorizer, definePolicy, not, readSnapshot } from "doorward/policy";
import { cook, numRuns, plainFilter, recipe, seed } from "./arbitraries";
import { openFilledDatabase } from "./database";

let database, posts, comments;

beforeAll(async () => {
  database = await openFilledDatabase();
  posts = database.posts;
  comments = await database.prisma.comment.findMany({
    include: { post: { include: { org: true, comments: true } } },
  });
});
afterAll(() => database.close());

function authorizerFor(step) {
  const post = definePolicy("post").rule("show", () => cook(step));
  const comment = definePolicy("comment", { key: "slug" })
    .rule("show", (_context, { allowedTo }) => allowedTo(post, "show", { via: "post" }))
    .rule("hidden", (_context, { allowedTo }) => not(allowedTo("show")));
  return createAuthorizer([post, comment], {});
}

const ids = (rows) => rows.map((row) => row.id ?? row.slug).sort();
const query = async (filter, model = "post") => ids(await database.prisma[model].findMany({ where: filter }));

test("can, decide, the browser's snapshot and the database agree on every row", async () => {
  let split = 0;
  const property = fc.asyncProperty(recipe, async (step) => {
    const auth = authorizerFor(step);
    const browser = readSnapshot(JSON.parse(JSON.stringify(auth.snapshot("post.show"))));
    const listed = await query(auth.scope("post.show"));
    expect(ids(posts.filter((row) => auth.can("post.show", row)))).toEqual(listed);
    expect(ids(posts.filter((row) => browser.can("post.show", row)))).toEqual(listed);
    for (const row of posts.slice(0, 8)) {
      const decision = await auth.decide("post.show", row);
      expect(decision.allowed).toBe(listed.includes(row.id));
      expect((await auth.explain("post.show", row)).allowed).toBe(decision.allowed);
      expect(browser.decide("post.show", row)).toEqual(decision);
    }
    if (listed.length > 0 && listed.length < posts.length) split++;
  });
  await fc.assert(property, { seed, numRuns });
  // Conditions that match everything or nothing would agree for free.
  expect(split).toBeGreaterThan(numRuns / 4);
});

test("a filter means in where() what it means to Prisma", async () => {
  const property = fc.asyncProperty(plainFilter, async (filter) => {
    expect(ids(authorizerFor({ where: filter }).filter("post.show", posts))).toEqual(await query(filter));
  });
  await fc.assert(property, { seed, numRuns });
});

test("a scope keeps its meaning inside a caller's AND, OR and NOT", async () => {
  const early = { id: { lte: 10 } };
  const property = fc.asyncProperty(recipe, async (step) => {
    const auth = authorizerFor(step);
    const scope = auth.scope("post.show");
    const matching = (test) => ids(posts.filter((row) => test(auth.can("post.show", row), row.id <= 10)));
    expect(await query({ AND: [scope, early] })).toEqual(matching((can, isEarly) => can && isEarly));
    expect(await query({ ...scope, ...early })).toEqual(matching((can, isEarly) => can && isEarly));
    expect(await query({ OR: [scope, early] })).toEqual(matching((can, isEarly) => can || isEarly));
    expect(await query({ NOT: scope })).toEqual(ids(authorizerFor({ not: step }).filter("post.show", posts)));
  });
  await fc.assert(property, { seed, numRuns: numRuns / 2 });
});

test("a rule that defers across a relation agrees with the database, also when negated", async () => {
  const property = fc.asyncProperty(recipe, async (step) => {
    const auth = authorizerFor(step);
    for (const rule of ["comment.show", "comment.hidden"] as const) {
      expect(await query(auth.scope(rule), "comment")).toEqual(ids(auth.filter(rule, comments)));
    }
  });
  await fc.assert(property, { seed, numRuns: numRuns / 2 });
});

test.each(["equals", "not", "lt", "lte", "gt", "gte", "in", "notIn"])(
  "%s with a fraction agrees on a column of whole numbers",
  async (operator) => {
    for (const value of [1.5, -0.5]) {
      const votes = { [operator]: /^(in|notIn)$/.test(operator) ? [value, 2] : value };
      const auth = authorizerFor({ where: { comments: { some: { votes } } } });
      expect(await query(auth.scope("post.show"))).toEqual(ids(auth.filter("post.show", posts)));
    }
  },
);
