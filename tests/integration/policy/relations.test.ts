import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createAuthorizer, definePolicy, isNotAuthorizedError, where } from "doorward/policy";
import { change, cook, numRuns, recipe, seed } from "./arbitraries";
import { openFilledDatabase } from "./database";

let database, prisma, posts;

beforeAll(async () => {
  database = await openFilledDatabase();
  ({ prisma, posts } = database);
});
afterAll(() => database.close());

function authorizerFor(first, second = first) {
  const post = definePolicy("post")
    .rule("a", () => cook(first))
    .rule("b", () => cook(second))
    .fields({ relations: { org: "org" } });
  const comment = definePolicy("comment", { key: "slug" }).rule("show", (_context, { allowedTo }) =>
    allowedTo(post, "a", { via: "post" }),
  );
  return createAuthorizer([post, comment], {});
}

describe("include", () => {
  const load = (include, db = prisma) => db.post.findMany({ include, orderBy: { id: "asc" } });

  test("gives the answers that whole relations give, for one rule or two", async () => {
    let smaller = 0;
    const property = fc.asyncProperty(recipe, recipe, async (first, second) => {
      const auth = authorizerFor(first, second);
      for (const rules of [["post.a"], ["post.a", "post.b"]] as const) {
        const rows = await load(auth.include(...rules));
        for (const rule of rules) {
          expect(rows.map((row) => auth.can(rule, row))).toEqual(posts.map((row) => auth.can(rule, row)));
        }
        if (rows.some((row, index) => row.comments?.length < posts[index].comments.length)) smaller++;
      }
    });
    await fc.assert(property, { seed, numRuns: numRuns / 2 });
    expect(smaller).toBeGreaterThan(numRuns / 20);
  });

  test("never lets rows that were loaded for one rule grant another wrongly", async () => {
    let refused = 0;
    const property = fc.asyncProperty(recipe, recipe, async (first, second) => {
      const auth = authorizerFor(first, second);
      const rows = await load(auth.include("post.a"));
      const unaware = authorizerFor(first, second);
      for (const [index, row] of rows.entries()) {
        const granted = await auth.decide("post.b", row).then(
          ({ allowed }) => allowed,
          ({ message }) => void (message.includes("include(") && refused++),
        );
        if (granted) expect(unaware.can("post.b", posts[index])).toBe(true);
      }
    });
    const examples: [unknown, unknown][] = [
      [{ where: { comments: { some: { votes: 99 } } } }, { where: { comments: { none: { votes: 2 } } } }],
    ];
    await fc.assert(property, { seed, numRuns: numRuns / 2, examples });
    expect(refused).toBeGreaterThan(0);
  });

  test("follows a rule that defers across a relation", async () => {
    const property = fc.asyncProperty(recipe, async (step) => {
      const auth = authorizerFor(step);
      const rows = await prisma.comment.findMany({ include: auth.include("comment.show") });
      expect(rows.map((row) => auth.can("comment.show", row))).toEqual(
        rows.map((row) => auth.can("post.a", posts[row.postId - 1])),
      );
    });
    await fc.assert(property, { seed, numRuns: numRuns / 5 });
  });

  test("loads only the rows and the field that decide", async () => {
    const rows = await load(authorizerFor({ where: { comments: { some: { votes: 2 } } } }).include("post.a"));
    expect(rows.map((row) => row.comments)).toEqual(
      posts.map((row) => row.comments.filter(({ votes }) => votes === 2).map(() => ({ votes: 2 }))),
    );
    expect(rows[0]).not.toHaveProperty("org");
    expect(authorizerFor({ constant: true }).include("comment.show")).toEqual({
      post: { select: { id: true } },
    });
    expect(authorizerFor({ constant: true }).include("post.a")).toEqual({});
  });

  test("works for more records than SQLite takes values", async () => {
    const auth = authorizerFor({ where: { comments: { none: { votes: { notIn: [0, 1] } } } } });
    const data = Array.from({ length: 1_200 }, (_, index) => ({ id: 100 + index, published: true }));
    const [some, whole] = await database.trying(async (tx) => {
      await tx.post.createMany({ data });
      await tx.comment.create({ data: { slug: "last", votes: 2, postId: 1_299 } });
      return [await load(auth.include("post.a"), tx), await load({ comments: true }, tx)];
    });
    expect(some.map((row) => auth.can("post.a", row))).toEqual(whole.map((row) => auth.can("post.a", row)));
  });

  test("refuses a rule that runs code", () => {
    const post = definePolicy("post")
      .recordRule("code", () => where({ published: true }))
      .rule("outer", (_context, { allowedTo }) => allowedTo("code"));
    for (const rule of ["post.code", "post.outer"] as const) {
      expect(() => createAuthorizer([post], {}).include(rule)).toThrow(/cannot tell what it reads/);
    }
  });
});

test("authorizeChange allows just the changes after which the stored row passes, or says that it cannot tell", async () => {
  const seen = { allowed: 0, denied: 0, unforeseeable: 0 };
  const property = fc.asyncProperty(recipe, change, fc.nat(), async (step, data, pick) => {
    const auth = authorizerFor(step);
    const passing = auth.filter("post.a", posts);
    if (passing.length === 0) return;
    const row: { id: number } = passing[pick % passing.length]!;
    const outcome = await auth.authorizeChange("post.a", row, data).then(
      () => "allowed",
      (error) => {
        if (isNotAuthorizedError(error)) return "denied";
        if (error.name === "UnforeseeableChangeError") return "unforeseeable";
        throw error;
      },
    );
    seen[outcome]++;
    if (outcome === "unforeseeable") return;
    const stored = await database.trying((tx) =>
      tx.post.update({ where: { id: row.id }, data, include: { org: true, comments: true } }),
    );
    expect(outcome).toBe(auth.can("post.a", stored) ? "allowed" : "denied");
  });
  await fc.assert(property, { seed, numRuns: numRuns * 2 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(numRuns / 100);
  expect(seen.allowed).toBeGreaterThan(seen.unforeseeable);
});
