import { describe, expect, test, vi } from "vitest";
import { allOf, anyOf, createAuthorizer, definePolicy, deny, readSnapshot, where } from "doorward/policy";
import { blank, codes, editorA, editorB, post, post1, post2, posts, viewer } from "./blog";

const over = (policy, context: object = { user: editorA }, options = {}): any =>
  createAuthorizer([policy], context, options);

describe("a nested check with a context", () => {
  const desk = definePolicy<{ hat: string }>("desk").rule("use", ({ hat }) => hat === "chief");
  const asking = (context) =>
    desk.rule("borrow", (_context, { allowedTo }) => allowedTo(desk, "use", { context }));

  test("shows it to the other rule, and to no other question", () => {
    const auth = over(asking({ hat: "chief" }), { hat: "clerk" });
    expect(["use", "borrow", "use"].map((rule) => auth.can(`desk.${rule}`))).toEqual([false, true, false]);
  });

  test("refuses one that is undefined", () => {
    expect(() => over(asking(undefined), { hat: "chief" }).can("desk.borrow")).toThrow('object as "context"');
  });

  test("runs the other rule's pre-checks in it", async () => {
    const policy = post.rule("share", (_c, { allowedTo }) => allowedTo("show", { context: { user: null } }));
    expect(codes(await over(policy).decide("post.share", post1))).toEqual(["signed_out"]);
  });

  test("runs an asynchronous rule once per context, so that it can be prepared", async () => {
    const body = vi.fn(({ user }) => Promise.resolve(user.id === 2));
    const policy = blank
      .rule("paid", body)
      .recordRule("read", (_c, { authorId }, { allowedTo }) =>
        allowedTo("paid", { context: { user: { ...viewer, id: authorId === 2 ? 2 : 1 } } }),
      );
    const auth = over(policy);
    await auth.prepare(["post.read", posts]);
    expect([auth.filter("post.read", posts), body.mock.calls.length]).toEqual([[post2], 2]);
  });

  test("may ask the same rule, but not for ever", () => {
    const chain = (next) =>
      over(
        definePolicy<any>("it").rule(
          "go",
          ({ n }, { allowedTo }) => n === 3 || allowedTo("it.go", { context: { n: next(n) } }),
        ),
        { n: 0 },
      );
    expect(chain((n) => n + 1).can("it.go")).toBe(true);
    expect(() => chain(() => 1).can("it.go")).toThrow("it.go → it.go");
    expect(() => chain((n) => n - 1).can("it.go")).toThrow("32 other contexts");
  });
});

describe("a named scope", () => {
  const scoped = post
    .scope("live", () => where({ archivedAt: null }))
    .scope("by", (_context, { id }: { id: number }) => where({ authorId: id }));

  test("builds on others, with their options", () => {
    const policy = scoped.scope("tray", ({ user }, _options, { allowedTo }) =>
      allOf(allowedTo(scoped, "live"), allowedTo("by", { options: { id: user.id } })),
    );
    expect(over(policy).scope("post.tray")).toEqual({
      AND: [{ AND: [{ archivedAt: null }, { authorId: 1 }] }],
    });
    expect(over(policy, { user: editorB }).filter("post.tray", posts)).toEqual([]);
  });

  test("cannot build on itself, nor answer for a rule", () => {
    const policy = scoped
      .scope("loop", (_context, _options, { allowedTo }) => allowedTo("post.loop"))
      .rule("see", (_context, { allowedTo }) => allowedTo("post.live"));
    expect(() => over(policy).scope("post.loop")).toThrow("in a circle");
    expect(() => over(policy).can("post.see", post1)).toThrow("is a named scope");
  });
});

describe("the roles of fields", () => {
  const policy = blank
    .fields({
      roles: {
        editor: { when: ({ user }) => user?.role === "editor" },
        author: { when: ({ user }) => where({ authorId: user!.id }) },
        keeper: { whenRecord: (_context, record) => record.archivedAt !== null },
      },
    })
    .rule("update", (_context, { hasRole }) => hasRole("author", { code: "not_author" }))
    .rule("show", (_context, { hasRole }) => hasRole(["author", "keeper"]))
    .rule("typo", (_context, { hasRole }) => hasRole("auhtor"))
    .rule("lost", (_context, { hasRole }) => (hasRole("author"), true));

  test("can be named by rules", async () => {
    const auth = over(policy);
    expect(auth.scope("post.update")).toEqual({ AND: [{ authorId: 1 }] });
    expect(auth.filter("post.show", posts)).toEqual([post1, post2]);
    expect(codes(await auth.decide("post.update", post2))).toEqual(["not_author"]);
    expect(() => auth.can("post.typo", post1)).toThrow('no role "auhtor". Did you mean "author"?');
    expect(() => auth.can("post.lost", post1)).toThrow('calls hasRole("author") and leaves it out');
  });

  test("can be asked for", () => {
    const { roles } = over(policy).fields("post");
    expect([roles(post1), roles(post2), roles()]).toEqual([
      ["editor", "author"],
      ["editor", "keeper"],
      ["editor"],
    ]);
    expect(over(policy, { user: viewer }).fields("post").roles(post1)).toEqual([]);
  });
});

describe("nested messages", () => {
  const policy = blank
    .rule("inner", () => anyOf(deny("locked"), where({ id: 0 }, "other")))
    .rule("middle", (_context, { allowedTo }) => allowedTo("inner"))
    .rule("outer", (_context, { allowedTo }) => allowedTo("middle"))
    .rule("given", (_context, { allowedTo }) => allowedTo("middle", { record: post2 }))
    .rule("coded", (_context, { allowedTo }) => allowedTo("middle", { code: "mine" }));
  const en = {
    "post.outer": "Outer.",
    "post.given": "Given.",
    "post.middle": "Middle.",
    locked: "Locked.",
    other: "Other.",
    mine: "Mine.",
  };
  const as = (nestedMessages) => over(policy, { user: editorA }, { messages: { en }, nestedMessages });

  test.each([
    ["outer", "Locked. Other.", "Outer. Middle. Locked. Other."],
    ["given", "Locked. Other.", "Given. Middle. Locked. Other."],
    ["coded", "Mine.", "Mine. Middle. Locked. Other."],
  ])("give the text of %s, and then each nested one's", async (rule, plain, nested) => {
    expect((await as(false).decide(`post.${rule}`, post1)).message).toBe(plain);
    expect((await as(true).decide(`post.${rule}`, post1)).message).toBe(nested);
  });

  test("are the same in the browser", () => {
    const read = readSnapshot(as(true).snapshot("post.outer"));
    expect(read.decide("post.outer", post1).message).toBe("Outer. Middle. Locked. Other.");
  });
});
