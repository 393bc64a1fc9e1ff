import { expect, test } from "vitest";
import { cacheKey, createAuthorizer, definePolicy, isNotAuthorizedError, where } from "doorward/policy";

const record = {
  id: 1,
  title: "a",
  authorId: 1,
  orgId: 1,
  tenantId: 1,
  penName: "p",
  votes: 1,
  updatedAt: new Date(0),
  org: { open: true, posts: [{ votes: 1 }] },
  writer: { active: true },
  team: null,
  teamId: null,
  members: [{ userId: 1 }],
};

const policy = definePolicy("post")
  .rule("any", () => true)
  .rule("own", () => where({ authorId: 1 }, "not_owner"))
  .rule("few", () => where({ votes: { lt: 3 } }))
  .rule("old", () => where({ updatedAt: { lt: new Date(9) } }))
  .rule("open", () => where({ org: { open: true } }))
  .rule("loose", () => where({ team: null }))
  .rule("active", () => where({ writer: { active: true } }))
  .rule("member", () => where({ members: { some: { userId: 1 } } }))
  .rule("siblings", () => where({ org: { posts: { every: { votes: 1 } } } }))
  .recordRule("code", (_context, row: { authorId: number }) => Promise.resolve(row.authorId === 1));

const outcome = (rule, changes, options?, subject: object = record) =>
  createAuthorizer([policy], {})
    .authorizeChange(`post.${rule}` as "post.any", subject, changes, options)
    .then(
      () => "allowed",
      (error) =>
        isNotAuthorizedError(error)
          ? "denied"
          : error.name === "UnforeseeableChangeError"
            ? "unforeseeable"
            : error.message,
    );

test.each([
  ["own", { title: "b", authorId: undefined }, "allowed"],
  ["own", { authorId: 2 }, "denied"],
  ["own", { authorId: { set: 2 } }, "denied"],
  ["own", { authorId: null }, "denied"],
  ["own", { authorId: "1" }, "unforeseeable"],
  ["own", { author: { connect: { id: 2 } } }, "unforeseeable"],
  ["own", { owner: { create: {} } }, "unforeseeable"],
  ["own", { tags: { set: [{ id: 1 }] }, comments: { create: [{ body: "b" }] } }, "allowed"],
  [
    "own",
    { comments: { upsert: [{ where: { id: 1 }, create: {}, update: { body: { set: "b" } } }] } },
    "allowed",
  ],
  ["own", { members: { create: { userId: 2 } } }, "allowed"],
  [
    "own",
    { comments: { update: [{ where: { id: 1 }, data: { post: { update: { authorId: 2 } } } }] } },
    "unforeseeable",
  ],
  ["own", { meta: { plan: "x" }, votes: { divide: 2 } }, "allowed"],
  ["few", { votes: { increment: 1 } }, "allowed"],
  ["few", { votes: { increment: 2 } }, "denied"],
  ["few", { votes: { divide: 2 } }, "unforeseeable"],
  ["old", { title: "b" }, "unforeseeable"],
  ["old", { updatedAt: new Date(1) }, "allowed"],
  ["open", { title: "b", orgId: 1 }, "allowed"],
  ["open", { orgId: 2 }, "unforeseeable"],
  ["open", { tenantId: 2 }, "unforeseeable"],
  ["open", { regionCode: "b" }, "unforeseeable"],
  ["open", { tenant_slug: "b" }, "unforeseeable"],
  ["open", { slug: "b" }, "allowed"],
  ["open", { org: { update: { open: false } } }, "unforeseeable"],
  ["open", { tenant: { connect: { id: 2 } } }, "unforeseeable"],
  ["loose", { teamId: 2 }, "unforeseeable"],
  ["active", { penName: "q" }, "unforeseeable"],
  ["member", { title: "b", tags: { connect: [{ id: 1 }] } }, "allowed"],
  ["member", { members: { deleteMany: {} } }, "unforeseeable"],
  ["member", { members: { set: [] } }, "unforeseeable"],
  ["member", { admins: { deleteMany: {} } }, "unforeseeable"],
  ["siblings", { votes: 2 }, "unforeseeable"],
  ["code", { authorId: 1, updatedAt: new Date(1) }, "allowed"],
  ["code", { tags: { connect: [{ id: 1 }] } }, "unforeseeable"],
  ["any", { org: { update: { posts: { deleteMany: {} } } } }, "allowed"],
])("%s with %j is %s", async (rule, changes, expected) => {
  expect(await outcome(rule, changes)).toBe(expected);
});

test("a change cannot make a record pass that did not", async () => {
  expect(await outcome("own", { authorId: 1 }, undefined, { authorId: 2 })).toBe("denied");
});

test("a record rule is asked again, also about a record with a cache key", async () => {
  for (const subject of [{ authorId: 1 }, { authorId: 1, [cacheKey]: "a" }]) {
    expect(await outcome("code", { authorId: 2 }, undefined, subject)).toBe("denied");
    expect(subject.authorId).toBe(1);
  }
});

test("declared foreign keys replace the guess", async () => {
  const options = { foreignKeys: { writer: ["penName"], org: ["orgId"], cover: [] } };
  expect(await outcome("active", { title: "b", org: { connect: { id: 2 } } }, options)).toBe("allowed");
  expect(await outcome("active", { penName: "q" }, options)).toBe("unforeseeable");
  expect(await outcome("own", { cover: { create: {} } }, options)).toBe("allowed");
});

test("bad arguments are named", async () => {
  expect(await outcome("own", new FormData())).toMatch(/plain object/);
  expect(await outcome("own", {}, { foreignKey: {} })).toMatch(/Did you mean "foreignKeys"/);
  expect(await outcome("open", { title: "b" }, { foreignKeys: { org: "orgId" } })).toMatch(/list of columns/);
});
