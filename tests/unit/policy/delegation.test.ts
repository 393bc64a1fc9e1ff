import { expect, test, vi } from "vitest";
import {
  allOf,
  anyOf,
  createAuthorizer,
  CycleError,
  deny,
  NoScopeError,
  not,
  readReasons,
  where,
} from "doorward/policy";
import {
  admin,
  application,
  blank,
  codes,
  editorA,
  editorB,
  open,
  post,
  post1,
  post2,
  type Comment,
} from "./blog";

const comments = application.extend<Comment, "comment">("comment");
const comment = comments
  .rule("update", (_context, { allowedTo }) => allowedTo(post, "update", { via: "post" }))
  .rule("hide", (_context, { allowedTo }) =>
    allowedTo("post.update", { via: "post", code: "locked", details: { by: "post" } }),
  )
  .rule("pin", (_context, { allowedTo }) => allOf(allowedTo("update"), where({ approved: true })))
  .rule("destroy", (_context, { allowedTo }) => allowedTo(post, "destroy", { via: "post" }))
  .rule("create", (_context, { allowedTo }) => allowedTo(post, "update", { record: post2, code: "closed" }));
const as = (user) => createAuthorizer([post, comment], { user });

test("a rule defers across a relation and stays a scope", () => {
  const auth = as(editorA);
  const rows = [post1, post2, null].map((related) => ({ id: 1, approved: true, post: related }));
  expect(rows.map((row) => auth.can("comment.pin", row))).toEqual([true, false, false]);
  expect(auth.scope("comment.update")).toEqual({
    AND: [{ post: { is: { AND: [{ authorId: 1 }, { archivedAt: null }] } } }],
  });
});

test("the other policy's pre-checks apply, and the related record must exist", async () => {
  expect(as(admin).can("comment.update", { id: 1, post: post2 })).toBe(true);
  expect(codes(await as(admin).decide("comment.update", { id: 1, post: null }))).toEqual(["denied"]);
});

test("the other rule's code and details are in the result", async () => {
  const { reasons } = await as(editorB).decide("comment.update", { id: 1, post: post2 });
  expect(reasons).toEqual([{ policy: "post", rule: "update", code: "archived", details: { days: 30 } }]);
});

test("a deferral with a code keeps the other rule's reasons as its causes", async () => {
  const decision = await as(editorA).decide("comment.hide", { id: 1, post: post2 });
  const locked = { policy: "comment", rule: "hide", code: "locked", details: { by: "post" } };
  const causes = [
    { policy: "post", rule: "update", code: "not_owner" },
    { policy: "post", rule: "update", code: "archived", details: { days: 30 } },
  ];
  expect(decision.reasons).toEqual([{ ...locked, causes }]);
  expect(readReasons(decision)).toEqual({
    top: [locked],
    leaves: causes,
    all: [locked, ...causes],
    byPolicy: { comment: ["locked"], post: ["not_owner", "archived"] },
    details: { by: "post", days: 30 },
  });
});

test("a deferral about a given record is the same for every row", async () => {
  expect(as(admin).scope("comment.create")).toEqual({ AND: [{ id: { notIn: [] } }] });
  const decision = await as(editorB).decide("comment.create", { id: 1 });
  expect(readReasons(decision).all.map((reason) => reason.code)).toEqual(["closed", "archived"]);
  const plain = comments.rule("show", (_context, { allowedTo }) =>
    allowedTo(post, "show", { record: post2 }),
  );
  expect(
    (await createAuthorizer([plain], { user: editorA }).decide("comment.show", { id: 1 })).reasons,
  ).toEqual([{ policy: "post", rule: "show", code: "denied" }]);
});

test("deferring to a record rule works for checks and has no scope", async () => {
  const auth = as(editorA);
  expect((await auth.decide("comment.destroy", { id: 1, post: post1 })).allowed).toBe(true);
  expect(codes(await auth.decide("comment.destroy", { id: 1, post: post2 }))).toEqual(["not_owner"]);
  expect(() => auth.scope("comment.destroy")).toThrow(NoScopeError);
});

test("a bare name reaches a child's override", () => {
  const child = comment.extend("child").rule("update", () => true);
  expect(createAuthorizer([child], { user: editorA }).can("child.pin", { id: 1, approved: true })).toBe(true);
});

test("50 comments of one post run the post's record rule once", async () => {
  const body = vi.fn(() => Promise.resolve(true));
  const parent = blank.recordRule("update", body);
  const child = comments.recordRule("update", (_context, record, { allowedTo }) =>
    allowedTo(parent, "update", { record: record.post! }),
  );
  const auth = createAuthorizer([child], { user: editorA });
  const rows = Array.from({ length: 50 }, (_, id) => ({ id, post: { ...post1 } }));
  expect(await Promise.all(rows.map((row) => auth.authorize("comment.update", row)))).toEqual(rows);
  expect(body).toHaveBeenCalledOnce();
});

test("a cycle is an error that names its rules, also when both are in flight", async () => {
  const circle = open
    .extend("it")
    .rule("a", (_context, { allowedTo }) => Promise.resolve(allowedTo("it.b")))
    .rule("b", (_context, { allowedTo }) => Promise.resolve(not(allowedTo("a"))));
  const auth = createAuthorizer([circle], { user: null });
  await Promise.all([
    expect(auth.decide("it.a", {})).rejects.toThrow("it.a → it.b → it.a"),
    expect(auth.decide("it.b", {})).rejects.toThrow("it.b → it.a → it.b"),
  ]);
});

test("a record rule may recur over other records, but not over the same one", () => {
  interface Folder {
    ownerId: number;
    parent?: Folder;
  }
  const folder = application
    .extend<Folder, "folder">("folder")
    .rule("show", (_context, { allowedTo }) => allowedTo("folder.inherit"))
    .recordRule("inherit", ({ user }, { ownerId, parent }, { allowedTo }) =>
      parent ? allowedTo("show", { via: "parent" }) : ownerId === user.id,
    );
  const auth = createAuthorizer([folder], { user: editorA });
  expect(auth.can("folder.show", { ownerId: 5, parent: { ownerId: 6, parent: { ownerId: 1 } } })).toBe(true);
  const loop: Folder = { ownerId: 1 };
  loop.parent = loop;
  expect(() => auth.can("folder.show", loop)).toThrow(CycleError);
});

test("a deferral that is used as a boolean does not grant", () => {
  const careless = post
    .rule("closed", () => deny())
    // eslint-disable-next-line @typescript-eslint/strict-boolean-expressions -- the mistake under test
    .rule("publish", (_context, { allowedTo }) => allowedTo("closed") && true);
  expect(() => createAuthorizer([careless], { user: editorA }).can("post.publish")).toThrow(/leaves it out/);
});

test.each([{ via: undefined }, { via: "org", record: post1 }, { record: undefined }])(
  "%o throws",
  (options) => {
    const unsure = post.rule("publish", (_context, { allowedTo }) => allowedTo("update", options as never));
    expect(() => createAuthorizer([unsure], { user: editorA }).can("post.publish", post1)).toThrow(
      /via|none was given/,
    );
  },
);

test("one branch's error is reported while another is still in flight", async () => {
  const broken = post
    .rule("slow", () => Promise.reject(new Error("late")))
    .rule("publish", (_context, { allowedTo }) => anyOf(allowedTo("slow"), allowedTo("post.nothing")));
  await expect(createAuthorizer([broken], { user: editorA }).decide("post.publish", post1)).rejects.toThrow(
    /no rule "nothing"/,
  );
});

test.each([
  ["published", [false, true, true, true]],
  ["archived", [true, false, false, false]],
  [null, [false, false, false, false]],
])("a given record with status %s is negated as in SQL", async (status, expected) => {
  const record = { ...post1, status };
  const policy = blank
    .rule("archived", () => where({ status: "archived" }, "live"))
    .rule("given", (_context, { allowedTo }) => allowedTo("archived", { record }))
    .recordRule("coded", (_context, _row, { allowedTo }) => allowedTo("archived", { record }))
    .rule("direct", (_context, { allowedTo }) => not(allowedTo("archived", { record })))
    .rule("indirect", (_context, { allowedTo }) => not(anyOf(allowedTo("given"), where({ id: 7 }))))
    .rule("overCode", (_context, { allowedTo }) => not(allowedTo("coded")));
  const auth = createAuthorizer([policy], { user: editorA });
  const rules = ["post.given", "post.direct", "post.indirect", "post.overCode"] as const;
  expect(rules.map((rule) => auth.can(rule, post1))).toEqual(expected);
  expect(auth.scope("post.direct")).toEqual({ AND: [{ id: expected[1] ? { notIn: [] } : { in: [] } }] });
  expect((await auth.decide("post.direct", post1)).allowed).toBe(expected[1]);
});
