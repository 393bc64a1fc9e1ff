import { describe, expect, test, vi } from "vitest";
import * as policy from "doorward/policy";
import { allow, createAuthorizer, definePolicy, deny, where } from "doorward/policy";
import {
  admin,
  as,
  blank,
  checking,
  codes,
  editorA,
  editorB,
  open,
  post,
  post1,
  post2,
  posts,
  viewer,
} from "./blog";

describe("a rule", () => {
  test("answers can, cannot, decide and authorize alike", async () => {
    const auth = as(editorA);
    expect([auth.can("post.update", post1), auth.cannot("post.update", post1)]).toEqual([true, false]);
    expect(await auth.decide("post.update", post1)).toEqual({ allowed: true, message: "", reasons: [] });
    expect(await auth.authorize("post.update", post1)).toBe(post1);
    expect(auth.can("post.update", post2)).toBe(false);
    await expect(auth.authorize("post.update", post2)).rejects.toThrow(policy.NotAuthorizedError);
  });

  test("runs when first asked, and once per authorizer whatever the name or method", async () => {
    const body = vi.fn(() => where({ authorId: 1 }));
    const auth = createAuthorizer([blank.rule("update", body).alias("edit", "update")], { user: editorA });
    expect(body).not.toHaveBeenCalled();
    expect(auth.filter("post.update", posts)).toEqual([post1]);
    auth.can("post.edit", post2);
    auth.scope("post.update");
    await auth.decide("post.edit", post2);
    expect(body).toHaveBeenCalledOnce();
  });

  test("is remembered however many others are asked", () => {
    const names = Array.from({ length: 20 }, (_, index) => `rule${index}`);
    const body = vi.fn((_context, { rule }) => rule === "rule15");
    const auth = createAuthorizer([open.extend("many").rule(names, body)], { user: null });
    expect([...names, ...names].filter((name) => auth.can(`many.${name}`))).toEqual(["rule15", "rule15"]);
    expect(body).toHaveBeenCalledTimes(20);
  });

  test("is inherited, and an override reaches its aliases but not the parent", () => {
    const draft = post.extend("draft").rule("update", () => true);
    const auth = createAuthorizer([post, draft], { user: editorA });
    expect([auth.can("draft.create"), auth.can("draft.edit", post2), auth.can("post.edit", post2)]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("with a condition throws when there is no record", async () => {
    expect(() => as(editorA).can("post.update", null as never)).toThrow(policy.MissingRecordError);
    await expect(as(editorA).decide("post.destroy", undefined as never)).rejects.toThrow(
      policy.MissingRecordError,
    );
  });

  test.each([undefined, null, 1, "true", {}])("that returns %o throws", (result) => {
    expect(() => checking(() => result).can("it.check")).toThrow(policy.InvalidResultError);
  });

  test("that returns a decision does not grant", async () => {
    const auth = checking(() => as(null).decide("post.create"));
    await expect(auth.decide("it.check")).rejects.toThrow(policy.InvalidResultError);
  });

  test("is listed with its aliases, and without named scopes", () => {
    const auth = createAuthorizer([post.scope("mine", () => true)], { user: null });
    expect(auth.rules()).toEqual(["post.create", "post.show", "post.update", "post.destroy", "post.edit"]);
  });
});

describe("a default rule", () => {
  const managed = post
    .rule("manage", ({ user }) => user.id === 2)
    .defaultRule("manage", ["publish", "create"]);
  const auth = createAuthorizer([managed], { user: editorA });

  test("answers declared names that have no rule of their own", () => {
    expect([auth.can("post.publish"), auth.can("post.create")]).toEqual([false, true]);
    expect(auth.with({ context: { user: editorB } }).can("post.publish")).toBe(true);
  });

  test("never answers a typo, even for an admin", () => {
    // @ts-expect-error the typo
    const ask = () => auth.with({ context: { user: admin } }).can("post.updaet", post1);
    expect(ask).toThrow('Policy "post" has no rule "updaet". Did you mean "update"?');
  });

  test.each(["constructor", "__proto__", "toString", ""])("nor the name %o", (name) => {
    expect(() => auth.can(`post.${name}` as "post.create")).toThrow(policy.UnknownRuleError);
  });
});

describe("an asynchronous rule", () => {
  const slow = blank.rule("show", async ({ user }) => where({ authorId: await Promise.resolve(user.id) }));

  test("throws in the synchronous methods until it is prepared", async () => {
    const auth = createAuthorizer([slow], { user: editorA });
    expect(() => auth.can("post.show", post1)).toThrow(policy.NotPreparedError);
    expect(() => auth.scope("post.show")).toThrow(policy.NotPreparedError);
    expect(() => auth.snapshot("post.show")).toThrow(policy.NotPreparedError);
    await auth.prepare("post.show");
    expect(auth.can("post.show", post1)).toBe(true);
    expect(auth.scope("post.show")).toEqual({ AND: [{ authorId: 1 }] });
  });

  test("may return any thenable, as a Prisma query is", async () => {
    const auth = checking(() => ({ then: (resolve) => resolve(false) }));
    expect((await auth.decide("it.check")).allowed).toBe(false);
  });

  test("that fails is an error, and is run again next time", async () => {
    const body = vi.fn().mockRejectedValueOnce(new Error("down")).mockResolvedValue(true);
    const auth = checking(body);
    await expect(auth.decide("it.check")).rejects.toThrow("down");
    expect((await auth.decide("it.check")).allowed).toBe(true);
  });

  test("that fails with nobody waiting leaves no unhandled rejection", async () => {
    const auth = checking(() => Promise.reject(new Error("down")));
    expect(() => auth.can("it.check")).toThrow(policy.NotPreparedError);
    await new Promise((resolve) => setImmediate(resolve));
  });
});

describe("a record rule", () => {
  test("has no scope, also for someone whom a pre-check settles", () => {
    expect(() => as(null).scope("post.destroy" as "post.show")).toThrow(policy.NoScopeError);
  });

  test("answers can for the records that were prepared", async () => {
    const auth = as(editorA);
    await auth.prepare(["post.destroy", [post1, post2]], ["post.show", []]);
    expect(auth.filter("post.destroy", [post1, post2])).toEqual([post1]);
    expect(() => auth.can("post.destroy", posts[2]!)).toThrow(policy.NotPreparedError);
  });

  test("runs once for copies of a row, and again once the row has changed", () => {
    const body = vi.fn((_context, record) => record.status === "published");
    const auth = createAuthorizer([blank.recordRule("show", body)], { user: viewer });
    const row = { ...post1 };
    expect([auth.can("post.show", row), auth.can("post.show", { ...row })]).toEqual([true, true]);
    expect(body).toHaveBeenCalledOnce();
    row.status = "draft";
    expect(auth.can("post.show", row)).toBe(false);
  });

  test("refuses a record that was not awaited", () => {
    const auth = createAuthorizer([blank.recordRule("show", (_context, { archivedAt }) => !archivedAt)], {
      user: viewer,
    });
    expect(() => auth.can("post.show", Promise.resolve(post2) as never)).toThrow("Await it");
  });

  test("sees a change inside a class instance", async () => {
    class Door {
      #open = true;
      isOpen = () => this.#open;
      shut = () => (this.#open = false);
    }
    const doors = open
      .extend<Door, "door">("door")
      .recordRule("enter", (_context, door) => door.isOpen())
      .recordRule("knock", (_context, door) => Promise.resolve(door.isOpen()));
    const [auth, door] = [createAuthorizer([doors], { user: null }), new Door()];
    await auth.prepare(["door.knock", [door]]);
    expect([auth.can("door.enter", door), auth.can("door.knock", door)]).toEqual([true, true]);
    door.shut();
    expect(auth.can("door.enter", door)).toBe(false);
  });
});

describe("the context", () => {
  const scoped = blank.requires("org").rule("create", ({ org }) => org === "acme");

  test("must hold a required key", () => {
    const ask = () => createAuthorizer([scoped], { user: editorA }).can("post.create");
    expect(ask).toThrow(policy.MissingContextError);
    expect(ask).toThrow('Policy "post" requires "org"');
  });

  test("can be added to for one call", () => {
    const auth = createAuthorizer([scoped], { user: editorA, org: "other" });
    expect(auth.can("post.create")).toBe(false);
    expect(auth.with({ context: { org: "acme" } }).can("post.create")).toBe(true);
    expect([auth.can("post.create"), auth.context.org]).toEqual([false, "other"]);
  });
});

describe("screen", () => {
  test("refuses only someone whom no record would admit", async () => {
    await expect(as(editorA).screen("post.update")).resolves.toBeUndefined();
    const error = await as(null)
      .screen("post.destroy")
      .catch((thrown) => thrown);
    expect(codes(error.decision)).toEqual(["signed_out"]);
  });
});

describe("a named scope", () => {
  const scopes = post
    .scope("by", (_context, options: { id: number }) => where({ authorId: options.id }))
    .scope("visible", (_context, _options, { allowedTo }) => allowedTo("show"));
  const child = scopes.extend("child");
  const auth = (user) => createAuthorizer([scopes, child], { user });

  test("takes options, is inherited and filters arrays", () => {
    expect(auth(viewer).scope("child.by", { id: 2 })).toEqual({ AND: [{ authorId: 2 }] });
    expect([1, 2].map((id) => auth(viewer).filter("post.by", posts, { id }))).toEqual([[post1], [post2]]);
  });

  test("is emptied by a pre-check that denies, and not widened by one that allows", () => {
    expect(auth(null).filter("post.by", posts, { id: 1 })).toEqual([]);
    expect(auth(admin).filter("post.by", posts, { id: 1 })).toEqual([post1]);
    expect(auth(admin).filter("post.visible", posts)).toEqual(posts);
  });

  test("waits for its pre-checks in prepare", async () => {
    const waiting = createAuthorizer([scopes.before("slow", () => Promise.resolve(undefined))], {
      user: viewer,
    });
    await waiting.prepare("post.by");
    expect(waiting.filter("post.by", posts, { id: 2 })).toEqual([post2]);
  });

  test("is not a rule", () => {
    expect(() => auth(admin).can("post.by" as "post.create")).toThrow(/named scope/);
  });
});

describe("a definition is refused when", () => {
  test.each([
    ["a name has a dot", () => definePolicy("a.b")],
    ["a name is empty", () => open.rule("", allow)],
    ["an alias has no target", () => post.alias("a", "nothing" as "show")],
    ["a pre-check's name is taken", () => post.before("admins", () => deny())],
    ["a skip names no pre-check", () => post.skip("admin" as "admins")],
    ["two policies share a name", () => createAuthorizer([post, blank], { user: null })],
    ["a policy is undefined", () => createAuthorizer([undefined as never], {})],
    ["aliases form a circle", () => createAuthorizer([post.alias("update", "edit")], { user: null }).rules()],
  ])("%s", (_when, define) => {
    expect(define).toThrow(policy.PolicyError);
  });
});

test("a default rule with no names answers any name but a near miss", () => {
  const policy = blank
    .before("frozen", () => deny(), { only: ["freeze"] })
    .rule("destroy", () => false)
    .rule("manage", ({ user }) => where({ authorId: user.id }))
    .defaultRule("manage");
  const auth = createAuthorizer([policy], { user: editorA });
  const answers = ["publish", "destroy", "freeze"].map((rule) => auth.can(`post.${rule}`, post1));
  expect([answers, auth.can("post.publish", post2)]).toEqual([[true, false, false], false]);
  expect(() => auth.can("post.destory", post1)).toThrow('Did you mean "destroy"?');
  for (const name of ["post.", "post.a.b"] as const)
    expect(() => auth.can(name, post1)).toThrow("has no rule");
  const child = policy.extend("child").rule("manage", () => false);
  expect(createAuthorizer([child], { user: editorA }).can("child.publish", post1)).toBe(false);
});

test("assertCan is authorize without a promise", () => {
  const events: unknown[] = [];
  const auth = as(editorA, { onEvent: (event) => events.push(event) });
  expect(auth.assertCan("post.update", post1)).toBe(post1);
  expect(events).toMatchObject([{ method: "authorize", allowed: true }]);
  expect(() => auth.assertCan("post.update", post2)).toThrow(
    expect.objectContaining({ name: "NotAuthorizedError", policy: "post", rule: "update" }),
  );
  expect(() => auth.assertCan("post.destroy", post1)).toThrow("is asynchronous");
});

test("assertCannot throws when the rule allows, and authorizes nothing", () => {
  const methods: string[] = [];
  const messages = { en: { "post.update": "Not yours.", default: "No." } };
  const auth = as(editorA, { messages, onEvent: ({ method }) => methods.push(method) });
  auth.assertCannot("post.update", post2);
  expect(() => auth.assertCannot("post.update", post1)).toThrow(
    expect.objectContaining({ name: "NotAuthorizedError", message: "No." }),
  );
  expect(methods).toEqual(["can", "can"]);
});
