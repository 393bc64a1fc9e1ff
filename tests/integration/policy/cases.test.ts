// Mistakes that are easy to make with a policy layer, each tried against a real database.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  byHand,
  createGuards,
  guardWrites,
  skipAuthorization,
  UnverifiedError,
  withoutAuthorization,
} from "doorward/next";
import {
  allow,
  ConditionError,
  createAuthorizer,
  definePolicy,
  MissingFieldError,
  not,
  NotAuthorizedError,
  readSnapshot,
  tagModels,
  where,
} from "doorward/policy";
import { root, typeErrors } from "../../types/compile";
import { openDatabase } from "./database";

const [editorA, viewer, admin] = [{ id: 1 }, { id: 3 }, { id: 9, admin: true }];

const post = definePolicy<{ user: { id: number; admin?: boolean } | null }, "post">("post")
  .before("admins", ({ user }) => (user?.admin ? allow() : undefined))
  .rule("own", ({ user }) => where({ authorId: user?.id }))
  .rule("never", () => false)
  .rule("live", () => where({ status: { not: "archived" } }))
  .rule("liked", () => where({ comments: { every: { votes: { gt: 0 } } } }))
  .rule("unsuspended", () => not(where({ org: { suspended: true } })))
  .fields({
    columns: ["id", "authorId", "status"],
    roles: {
      member: { when: ({ user }) => user !== null, show: { allBut: ["status"] } },
      author: { when: ({ user }) => user !== null && where({ authorId: user.id }), show: "all" },
    },
  });
const as = (user) => createAuthorizer([post], { user });

let database, prisma;

beforeAll(async () => {
  database = await openDatabase();
  prisma = database.prisma;
  await prisma.org.create({ data: { id: 1, suspended: true } });
  await prisma.post.createMany({
    data: [
      { id: 1, published: true, authorId: 1, status: "published", orgId: 1 },
      { id: 2, published: true, authorId: 2, status: "archived" },
      { id: 3, published: true },
    ],
  });
  await prisma.comment.create({ data: { slug: "a", votes: 0, postId: 1 } });
});
afterAll(() => database.close());

const listed = async (filter) =>
  (await prisma.post.findMany({ where: filter, orderBy: { id: "asc" } })).map(({ id }) => id);

/** The posts that pass, having made sure that the check and the list agree. */
async function passing(auth, rule) {
  const rows = await prisma.post.findMany({ include: { org: true, comments: true }, orderBy: { id: "asc" } });
  const checked = rows.filter((row) => auth.can(rule, row)).map(({ id }) => id);
  expect(await listed(auth.scope(rule))).toEqual(checked);
  return checked;
}

test("a condition on a missing user throws, instead of matching every row or the row with no author", () => {
  expect(() => as(null).scope("post.own")).toThrow(ConditionError);
  expect(() => as(null).can("post.own", { authorId: null })).toThrow(ConditionError);
});

test("a scope that denies all gives no rows inside the caller's AND, or beside its id", async () => {
  const scope = as(editorA).scope("post.never");
  expect(await listed({ AND: [scope, { id: { gt: 0 } }] })).toEqual([]);
  expect(await prisma.post.findUnique({ where: { ...scope, id: 1 } })).toBeNull();
});

test("a NULL status does not pass as not archived", async () => {
  expect(await passing(as(editorA), "post.live")).toEqual([1]);
});

test("every holds over an empty relation", async () => {
  expect(await passing(as(editorA), "post.liked")).toEqual([2, 3]);
});

test("a pre-check that allows admins lists the archived post too", async () => {
  expect(await passing(as(admin), "post.live")).toEqual([1, 2, 3]);
});

test("a rule about a relation throws on a record loaded without it", async () => {
  expect(await passing(as(editorA), "post.unsuspended")).toEqual([2, 3]);
  const bare = await prisma.post.findUnique({ where: { id: 1 } });
  expect(() => as(editorA).can("post.unsuspended", bare)).toThrow(MissingFieldError);
});

test("searching, sorting and exporting by a hidden field reveal nothing of it", async () => {
  const search = (user, status) => listed({ ...as(user).fields("post").scope("status"), status });
  expect([await search(viewer, "published"), await search(viewer, "archived")]).toEqual([[], []]);
  expect([await search(editorA, "published"), await search(editorA, "archived")]).toEqual([[1], []]);
  const fields = as(viewer).fields("post");
  expect(() => fields.assertReadable("status")).toThrow(NotAuthorizedError);
  expect(await prisma.post.findMany({ where: { id: 2 }, select: fields.select() })).toEqual([
    { id: 2, authorId: 2 },
  ]);
});

test("a key of two columns gives scopes and snapshots that tell its rows apart", async () => {
  const data = [true, false].map((locked, userId) => ({ teamId: 1, userId, locked }));
  await prisma.seat.createMany({ data });
  const keyedBy = (key) => {
    const seat = definePolicy("seat", { key })
      .rule("all", () => true)
      .rule("none", () => false)
      .recordRule("leave", (_context, row: { locked: boolean }) => !row.locked);
    return createAuthorizer([seat], {});
  };
  const auth = keyedBy(["teamId", "userId"]);
  expect(await prisma.seat.count({ where: auth.scope("seat.all") })).toBe(2);
  expect(await prisma.seat.count({ where: auth.scope("seat.none") })).toBe(0);
  const browser = readSnapshot(auth.snapshot(["seat.leave", [...data, { ...data[0]! }]]));
  expect(data.map((row) => browser.can("seat.leave", row))).toEqual([false, true]);
  expect(() => keyedBy("teamId").snapshot(["seat.leave", data])).toThrow(/have the same teamId/);
});

test("a tagged row finds its policy", async () => {
  const tagging = prisma.$extends(tagModels());
  const rows = await tagging.post.findMany({ orderBy: { id: "asc" } });
  expect(rows.map((row) => as(editorA).can("own", row))).toEqual([true, false, false]);
  expect(
    as(editorA).can("own", await tagging.$transaction((tx) => tx.post.findFirst({ where: { id: 1 } }))),
  ).toBe(true);
});

describe("guardWrites", () => {
  const { action, publicAction } = createGuards({ authorizer: () => as(editorA) });
  const guarded = () => prisma.$extends(guardWrites());
  const write = (db = guarded()) =>
    db.comment.update({ where: { slug: "a" }, data: { post: { update: { views: 1 } } } });
  const written = async () =>
    (await prisma.post.updateMany({ where: { views: 1 }, data: { views: null } })).count === 1;

  test.each([
    ["a handler that never authorizes", action(byHand(), {}, () => write())],
    [
      "a handler that authorizes too late",
      action(byHand(), {}, (auth) => write().then(() => auth.scope("post.own"))),
    ],
    [
      "a handler that only scopes where it must authorize",
      action(byHand("authorize"), {}, (auth) => Promise.resolve(auth.scope("post.own")).then(() => write())),
    ],
    ["a transaction", action(byHand(), {}, () => guarded().$transaction((tx) => write(tx)))],
    [
      "raw SQL",
      action(byHand(), {}, () => guarded().$queryRaw`UPDATE "Post" SET views = 1 WHERE id = 1 RETURNING id`),
    ],
    ["load", action("post.own", { load: () => write() }, () => 1)],
    ["an action with no wrapper", async () => await write()],
  ])("refuses %s before the write", async (_what, run) => {
    await expect(run()).rejects.toThrow(UnverifiedError);
    expect(await written()).toBe(false);
  });

  test.each([
    [
      "the wrapper's rule",
      action("post.own", { load: () => guarded().post.findUnique({ where: { id: 1 } }) }, () => write()),
    ],
    [
      "authorize",
      action(byHand(), {}, (auth) =>
        auth.authorize("post.own", { authorId: 1 }).then(() => guarded().$transaction((tx) => write(tx))),
      ),
    ],
    ["a skip", action(byHand(), {}, () => (skipAuthorization(), write()))],
    ["a public wrapper", publicAction({}, () => write())],
    ["withoutAuthorization", () => withoutAuthorization(() => write())],
  ])("lets a write through after %s", async (_what, run) => {
    await run();
    expect(await written()).toBe(true);
  });
});

test("scopes, selects and extensions fit the generated client's types", () => {
  const file = join(database.folder, "use.ts");
  writeFileSync(
    file,
    `import { guardWrites } from "doorward/next";
     import { createAuthorizer, definePolicy, tagModels, where } from "doorward/policy";
     import type { Comment, Org, Post, PrismaClient } from "./client/client";
     declare const client: PrismaClient;
     const prisma = client.$extends(tagModels()).$extends(guardWrites());
     const post = definePolicy("base")
       .extend<Post & { comments?: Comment[] }, "post">("post")
       .rule("show", () => where({ views: { gt: 1n }, comments: { none: { votes: null } } }));
     const auth = createAuthorizer([post], {});
     auth.can("post.show", await prisma.post.findUniqueOrThrow({ where: { ...auth.scope("post.show"), id: 1 } }));
     await prisma.post.findMany({ where: auth.scope("post.show"), select: auth.fields("post").select() });
     await prisma.comment.findMany({ where: { post: { NOT: auth.scope("post.show") } } });

     const deep = definePolicy("base")
       .extend<Post & { org: (Org & { posts: Post[] }) | null; comments: Comment[] }, "deep">("deep")
       .rule("show", () => where({ price: { lt: 10 }, digest: null, org: { posts: { some: { price: 1 } } } }))
       // @ts-expect-error A Json column takes no filter.
       .rule("a", () => where({ meta: { plan: "x" } }))
       // @ts-expect-error Not even this one.
       .rule("b", () => where({ meta: null }))
       // @ts-expect-error Bytes can only be tested for NULL.
       .rule("c", () => where({ digest: { length: 1 } }))
       // @ts-expect-error A Decimal is compared with a number.
       .rule("d", () => where({ price: { s: 1 } }));
     // @ts-expect-error A list of scalars is not a relation.
     definePolicy("base").extend<{ tags: string[] }>("e").rule("e", () => where({ tags: { some: {} } }));
     const other = createAuthorizer([deep], {});
     const row = await prisma.post.findFirstOrThrow({ include: other.include("deep.show") });
     other.can("deep.show", row);
     const data = await other.authorizeChange("deep.show", row, { views: { increment: 1 } });
     await prisma.post.update({ where: { id: 1 }, data });`,
  );
  expect(typeErrors([file], { rootDir: root })).toEqual([]);
});
