import { redirect } from "next/navigation";
import { afterEach, describe, expect, test, vi } from "vitest";
import { allow, deny } from "doorward/policy";
import { accessTable, policyMatchers, withVerdicts, type PolicyMatchers } from "doorward/testing";
import { guardsFor, onePost } from "../next/guards";
import { admin, as, deferred, editorA, editorB, post1, post2, viewer } from "../policy/blog";

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges the matchers in
  interface Matchers extends PolicyMatchers {}
}
expect.extend(policyMatchers);
afterEach(() => void vi.unstubAllEnvs());

describe("decision matchers", async () => {
  const [yes, no] = [
    await as(editorA).decide("post.update", post1),
    await as(editorB).decide("post.update", post2),
  ];

  test("pass on what they describe", () => {
    expect(yes).toBeAllowed();
    expect(no).toBeDenied();
    expect(no).toBeDeniedWith("archived");
    expect(no).toBeDeniedWith("archived", { days: 30 });
  });

  test("fail on anything else, and say what happened", () => {
    expect(() => expect(no).toBeAllowed()).toThrow('but it was denied with archived {"days":30}');
    expect(() => expect(yes).toBeDenied()).toThrow("but it was allowed");
    expect(() => expect(yes).not.toBeAllowed()).toThrow("not to be allowed");
    expect(() => expect(no).toBeDeniedWith("not_owner")).toThrow("to be denied with not_owner");
    expect(() => expect(no).toBeDeniedWith("archived", { days: 1 })).toThrow('{"days":1}');
  });

  test("refuse a decision that was not awaited, also under not", () => {
    expect(() => expect(Promise.resolve(yes)).not.toBeAllowed()).toThrow("Expected a decision");
  });
});

describe("request matchers", () => {
  const update = guardsFor(editorA).action("post.update", onePost, (auth) => auth.scope("post.show"));

  test("see the rule, the record and the scope of a call", async () => {
    await expect(() => update({ id: 1 })).toAuthorize();
    await expect(() => update({ id: 2 })).toAuthorize("post.update", { id: 2 });
    await expect(() => update({ id: 1 })).not.toAuthorize("post.update", { id: 2 });
    await expect(() => update({ id: 1 })).toScope("post.show");
    await expect(() => update({ id: 2 })).not.toScope();
  });

  test("do not take a question for an authorization", async () => {
    await expect(expect(() => as(editorA).can("post.create")).toAuthorize()).rejects.toThrow(
      "it authorized nothing",
    );
  });

  test("put up with a denial or a redirect, but not with a crash", async () => {
    await expect(() => as(viewer).authorize("post.create")).toAuthorize("post.create");
    await expect(() =>
      as(editorA)
        .authorize("post.create")
        .then(() => redirect("/")),
    ).toAuthorize();
    await expect(expect(() => Promise.reject(new Error("bug"))).not.toAuthorize()).rejects.toThrow("bug");
    await expect(expect(1).not.toScope()).rejects.toThrow("Expected a function");
  });
});

test("accessTable says who may do what", async () => {
  const people = { admin: as(admin), a: as(editorA), viewer: as(viewer), guest: as(null) };
  expect(
    await accessTable(people, {
      create: ["post.create"],
      read: ["post.show", post1],
      destroy: ["post.destroy", post1],
    }),
  ).toEqual({
    create: ["admin", "a"],
    read: ["admin", "a", "viewer"],
    destroy: ["a"],
  });
});

describe("withVerdicts", () => {
  test("overrules pre-checks and aliases, in the check and the scope", async () => {
    const result = await withVerdicts({ "post.update": deny("forced") }, () =>
      as(admin).decide("post.edit", post1),
    );
    expect(result).toBeDeniedWith("forced");
    expect(await withVerdicts({ "post.show": allow() }, () => as(null).filter("post.show", [post2]))).toEqual(
      [post2],
    );
  });

  test("reaches nothing that runs beside or after it", async () => {
    const pause = deferred();
    const forced = withVerdicts({ "post.create": allow() }, () =>
      pause.promise.then(() => as(viewer).can("post.create")),
    );
    expect(as(viewer).can("post.create")).toBe(false);
    pause.resolve();
    expect([await forced, as(viewer).can("post.create")]).toEqual([true, false]);
  });

  test("fails when a forced rule never runs", async () => {
    await expect(
      withVerdicts({ "post.craete": allow() }, () => as(viewer).can("post.create")),
    ).rejects.toThrow("post.craete");
  });

  test("refuses to work outside a test", async () => {
    vi.stubEnv("NODE_ENV", "production");
    await expect(withVerdicts({}, () => 1)).rejects.toThrow("NODE_ENV");
  });
});
