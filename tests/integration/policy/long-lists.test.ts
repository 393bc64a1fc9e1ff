import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createAuthorizer, definePolicy, where } from "doorward/policy";
import { seed } from "./arbitraries";
import { openFilledDatabase, postgres } from "./database";

let database;
beforeAll(async () => void (database = await openFilledDatabase()));
afterAll(() => database.close());

const LIMIT = postgres ? 32_766 : 999;

/** Real ids at both ends, so that they fall into different parts if the list is cut. One is given twice. */
const list = (length) => [
  1,
  2,
  3,
  ...Array.from({ length: length - 7 }, (_, index) => 100 + index),
  20,
  21,
  22,
  1,
];

const shapes = {
  in: (length) => ({ id: { in: list(length) } }),
  notIn: (length) => ({ id: { notIn: list(length) } }),
  not: (length) => ({ id: { not: { in: list(length) } } }),
  OR: (length) => ({ OR: [{ id: { in: list(length) } }, { published: true }] }),
  some: (length) => ({ org: { posts: { some: { id: { in: list(length) } } } } }),
  none: (length) => ({ comments: { none: { postId: { in: list(length) } } } }),
  every: (length) => ({ comments: { every: { postId: { in: list(length) } } } }),
  is: (length) => ({ org: { id: { in: list(length) } } }),
  isNot: (length) => ({ org: { isNot: { id: { in: list(length) } } } }),
  two: (length) => ({ id: { notIn: list(length >> 1) }, authorId: { in: list(length >> 1) } }),
};

const ids = (rows) => rows.map((row) => row.id).sort((a, b) => a - b);

/** For each use of a scope, whether it ran. It must give what `can` allows, or an error that names the limit. */
async function uses(filter, wanted = Object.keys(operations)) {
  const auth = createAuthorizer([definePolicy("post").rule("show", () => where(filter))], {});
  const rows = await database.prisma.post.findMany({
    include: { org: { include: { posts: true } }, comments: true },
  });
  const allowed = auth.filter("post.show", rows);
  const ran = {};
  for (const name of wanted) {
    const outcome = await database
      .trying((tx) => operations[name](tx, auth.scope("post.show"), allowed))
      .catch((error) => error);
    ran[name] = !(outcome instanceof Error);
    if (ran[name]) expect(outcome[0], name).toEqual(outcome[1]);
    else
      expect(outcome.message).toMatch(/parameter limit|a query takes at most|Expression tree is too large/);
  }
  return ran;
}

const operations = {
  read: async (tx, scope, allowed) => [ids(await tx.post.findMany({ where: scope })), ids(allowed)],
  page: async (tx, scope, allowed) => [
    ids(await tx.post.findMany({ where: scope, orderBy: { id: "desc" }, take: 2 })),
    ids(allowed).slice(-2),
  ],
  count: async (tx, scope, allowed) => [await tx.post.count({ where: scope }), allowed.length],
  nested: async (tx, scope, allowed) => [
    (await tx.comment.findMany({ where: { post: scope } })).map(({ slug }) => slug).sort(),
    allowed.flatMap((row) => row.comments.map(({ slug }) => slug)).sort(),
  ],
  async update(tx, scope, allowed) {
    const { count } = await tx.post.updateMany({ where: scope, data: { status: "hit" } });
    return [
      [count, ids(await tx.post.findMany({ where: { status: "hit" } }))],
      [allowed.length, ids(allowed)],
    ];
  },
  async delete(tx, scope, allowed) {
    const { count } = await tx.post.deleteMany({ where: scope });
    return [
      [count, await tx.post.count({ where: { id: { in: ids(allowed) } } })],
      [allowed.length, 0],
    ];
  },
};

test.each(Object.keys(shapes))(
  "a list under %s gives the allowed rows or an error, at any length",
  async (shape) => {
    const length = fc.oneof(fc.integer({ min: 985, max: 1_010 }), fc.integer({ min: 1_090, max: 1_210 }));
    const property = fc.asyncProperty(length, async (drawn) => void (await uses(shapes[shape](drawn))));
    await fc.assert(property, { seed, numRuns: 2, examples: [[1_002]], endOnFailure: true });
    const far = fc.asyncProperty(fc.integer({ min: 32_755, max: 32_790 }), async (drawn) => {
      await uses(shapes[shape](drawn), postgres ? ["read", "update"] : ["count"]);
    });
    await fc.assert(far, { seed, numRuns: 2, examples: [[32_780]], endOnFailure: true });
  },
);

test.each(["notIn", "none", "OR"])("a list under %s that fits the database runs", async (shape) => {
  expect(await uses(shapes[shape](postgres ? 31_000 : 900), ["read", "nested"])).toEqual({
    read: true,
    nested: true,
  });
});

test("a long list that stands alone runs for reads, updates and deletes", async () => {
  expect(await uses(shapes.in(LIMIT + 500))).toMatchObject({ read: true, update: true, delete: true });
});

test("a caller's own long list still runs beside a scope with a short one", async () => {
  const auth = createAuthorizer(
    [definePolicy("post").rule("show", () => where({ id: { notIn: [1, 20] } }))],
    {},
  );
  const own = { id: { in: [...new Set(list(LIMIT + 500))] } };
  expect(ids(await database.prisma.post.findMany({ where: { ...auth.scope("post.show"), ...own } }))).toEqual(
    [2, 3, 21, 22],
  );
});
