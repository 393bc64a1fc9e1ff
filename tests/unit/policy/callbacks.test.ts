import { describe, expect, test, vi } from "vitest";
import { allOf, allow, createAuthorizer, deny, InvalidResultError, proceed, where } from "doorward/policy";
import { admin, application, as, blank, codes, editorA, open, post, post1, post2, posts } from "./blog";

describe("pre-checks", () => {
  test("run parent first, and the first verdict wins", async () => {
    const later = vi.fn(() => allow());
    const child = open
      .before("first", () => Promise.resolve(undefined))
      .before("second", () => deny("second"))
      .extend("child")
      .before("third", later)
      .rule("show", () => true);
    expect(codes(await createAuthorizer([child], { user: null }).decide("child.show"))).toEqual(["second"]);
    expect(later).not.toHaveBeenCalled();
  });

  test("leave out the rules in except", async () => {
    expect(as(admin).can("post.update", post2)).toBe(true);
    expect(codes(await as(admin).decide("post.destroy", post2))).toEqual(["not_owner"]);
  });

  test.each([
    [{ only: ["update"] }, [false, false, true]],
    [{ only: ["edit"] }, [true, false, true]],
    [{ except: ["update"] }, [true, true, false]],
    [{ except: ["edit"] }, [false, true, false]],
  ])("with %o match the name asked and the name it resolves to", (filter, expected) => {
    const auth = createAuthorizer([post.before("closed", () => deny(), filter)], { user: editorA });
    expect((["post.update", "post.edit", "post.show"] as const).map((rule) => auth.can(rule, post1))).toEqual(
      expected,
    );
  });

  test("with a misspelt rule in a filter are an error", () => {
    const auth = (rule) =>
      createAuthorizer([post.before("staff", allow, { except: [rule] })], { user: editorA });
    expect(() => auth("destory").can("post.create")).toThrow('Did you mean "destroy"?');
    expect(auth("addedByAChild").can("post.create")).toBe(true);
  });

  test("can be skipped by a child, wholly or for some rules", () => {
    const wholly = post.extend("wholly").skip("admins");
    const partly = post.extend("partly").skip("admins", { only: ["update"] });
    const auth = createAuthorizer([post, wholly, partly], { user: admin });
    const rules = ["post.update", "wholly.show", "partly.show", "partly.edit"] as const;
    expect(rules.map((rule) => auth.can(rule, post2))).toEqual([true, false, true, false]);
  });

  test("can add to the context of what follows, and of nothing else", async () => {
    const member = blank
      .before("team", async ({ user }) => proceed({ team: await Promise.resolve(user.id * 10) }))
      .rule("create", ({ team, user }) => team === 10 && user.id === 1);
    const auth = createAuthorizer([member], { user: editorA });
    expect((await auth.decide("post.create")).allowed).toBe(true);
    expect(auth.context).toEqual({ user: editorA });
  });

  test.each([where({ id: 1 }), null, "yes"])("may not return %o", (result) => {
    const auth = createAuthorizer([post.before("odd", () => result as never)], { user: editorA });
    expect(() => auth.can("post.create")).toThrow(InvalidResultError);
  });
});

describe("after and around", () => {
  test("after adds a condition that the check and the scope both obey", async () => {
    const strict = post.after(
      "notArchived",
      (_context, answer) => allOf(answer, where({ archivedAt: null }, "gone")),
      {
        only: ["show"],
      },
    );
    const auth = createAuthorizer([strict], { user: { id: 2, role: "editor" } });
    expect(auth.filter("post.show", posts)).toEqual([post1]);
    expect(JSON.stringify(auth.scope("post.show"))).toContain("archivedAt");
    expect(codes(await auth.decide("post.show", post2))).toEqual(["gone"]);
    expect(auth.can("post.create")).toBe(true);
  });

  test("run in the order written, around the rule but not the pre-checks", async () => {
    const log: string[] = [];
    const logged = post
      .after("first", (_context, _answer, { policy, rule }) => void log.push(`after ${policy}.${rule}`))
      .around("second", async (_context, next) => {
        log.push("enter");
        const answer = await next();
        log.push("leave");
        return answer;
      });
    await createAuthorizer([logged], { user: admin }).authorize("post.create");
    expect(log).toEqual([]);
    await createAuthorizer([logged], { user: editorA }).authorize("post.destroy", post1);
    expect(log).toEqual(["enter", "after post.destroy", "leave"]);
  });

  test("around may answer in the rule's place, and may be skipped", () => {
    const closed = post.around("closed", () => deny("closed"));
    expect(createAuthorizer([closed], { user: editorA }).can("post.create")).toBe(false);
    expect(createAuthorizer([closed.skip("closed")], { user: editorA }).can("post.create")).toBe(true);
  });

  test("an around that returns nothing is an error", () => {
    const forgetful = post.around("forgetful", (_context, next) => void next() as never);
    expect(() => createAuthorizer([forgetful], { user: editorA }).can("post.create")).toThrow(
      InvalidResultError,
    );
  });
});

describe("a filter that a policy inherits", () => {
  const rulesOf = (base) => base.extend("post").rule(["destroy", "publish"], () => false);
  const asking = (policy) => () => createAuthorizer([policy], { user: editorA }).can("post.publish" as never);
  const staff = (except) => open.before("staff", allow, { except });

  test("is refused when it misspells one of that policy's rules", () => {
    expect(asking(rulesOf(staff(["destory"])))).toThrow('Did you mean "destroy"?');
  });

  test("may name the rules of other policies", () => {
    expect(asking(rulesOf(staff(["unpublish", "archive"])))()).toBe(true);
  });

  test("is refused when a skip misspells a rule", () => {
    expect(asking(rulesOf(application).skip("signedIn", { except: ["Destroy"] }))).toThrow('"destroy"?');
  });
});

test("a limit after a callback that allows holds for admins too", () => {
  const limited = post
    .skip("admins")
    .after("anyAdmin", ({ user }) => user.role === "admin" || undefined)
    .after("live", (_context, answer) => allOf(answer, where({ archivedAt: null })));
  expect(
    createAuthorizer([limited], { user: admin })
      .filter("post.update", posts)
      .map(({ id }) => id),
  ).toEqual([1, 3]);
});

test("a child replaces a pre-check that it has skipped, in the same turn", async () => {
  const parent = blank
    .before("a", () => deny("parent"))
    .before("everyone", () => allow())
    .rule("show", () => true);
  const child = parent.skip("a").before("a", () => deny("child"));
  const reasons = async (policy) =>
    codes(await createAuthorizer([policy as typeof parent], { user: editorA }).decide("post.show"));
  expect([await reasons(parent), await reasons(child)]).toEqual([["parent"], ["child"]]);
  expect(() => parent.skip("a", { only: ["show"] }).before("a", () => undefined)).toThrow("already has");
  expect(() => child.before("a", () => undefined)).toThrow("already has");
});
