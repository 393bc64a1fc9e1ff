import { describe, expect, test } from "vitest";
import {
  createAuthorizer,
  definePolicy,
  deny,
  policyKey,
  tagModels,
  UnknownPolicyError,
} from "doorward/policy";

// Each denies with its own name, which shows who answered.
const named = (name: string) => definePolicy(name).rule("show", () => deny(name));
const policies = ["user", "post", "blogPost", "admin/user", "admin/post", "admin/client/user"].map(named);
const fallback = named("fallback");

const authorizer = (options = {}) => createAuthorizer(policies, {}, options);
const who = async (options, rule, record?: object) =>
  (await authorizer(options).decide(rule as "show", record)).reasons[0]!.code;
const tagged = (model, operation = "findFirst", result: unknown = {}) =>
  tagModels().query.$allOperations({
    model,
    operation,
    args: {},
    query: () => Promise.resolve(result),
  }) as Promise<object>;

describe("by name", () => {
  test.each([
    [{}, "user.show", "user"],
    [{ namespace: "admin/client" }, "user.show", "admin/client/user"],
    [{ namespace: "admin/client" }, "post.show", "admin/post"],
    [{ namespace: "admin/client" }, "blogPost.show", "blogPost"],
    [{ namespace: "admin", strict: true }, "user.show", "admin/user"],
    [{ namespace: "shop", strict: true }, "admin/post.show", "admin/post"],
  ])("with %o, %s is answered by %s", async (options, rule, expected) => {
    expect(await who(options, rule)).toBe(expected);
  });

  test("strict mode does not fall back", async () => {
    await expect(who({ namespace: "admin/client", strict: true }, "post.show")).rejects.toThrow(
      UnknownPolicyError,
    );
  });

  test("a misspelt policy is an error, even with a default policy", async () => {
    await expect(who({ defaultPolicy: fallback }, "pots.show")).rejects.toThrow('Did you mean "post"?');
    expect(() => createAuthorizer([], {}).can("post.show" as never, undefined as never)).toThrow(
      UnknownPolicyError,
    );
  });

  test("a namespace for one call changes what deferrals reach, and nothing afterwards", async () => {
    const page = definePolicy("page").rule("show", (_context, { allowedTo }) => allowedTo("user.show"));
    const auth = createAuthorizer([page, ...policies], {});
    const code = async (asker) => (await asker.decide("page.show")).reasons[0].code;
    expect([await code(auth), await code(auth.with({ namespace: "admin" })), await code(auth)]).toEqual([
      "user",
      "admin/user",
      "user",
    ]);
  });

  test("lists that start alike are kept apart", () => {
    expect(createAuthorizer([policies[0]!, policies[1]!], {}).rules()).toEqual(["user.show", "post.show"]);
    expect(createAuthorizer([policies[0]!, policies[2]!], {}).rules()).toEqual([
      "user.show",
      "blogPost.show",
    ]);
  });
});

describe("from a record", () => {
  test("goes by explicit policy, the record's own, the probe, the model, then the default", async () => {
    const row = await tagged("BlogPost");
    const options = { defaultPolicy: fallback, probe: () => "post" };
    expect(await who({ defaultPolicy: fallback }, "show", {})).toBe("fallback");
    expect(await who({ defaultPolicy: fallback, probe: () => undefined }, "show", row)).toBe("blogPost");
    expect(await who(options, "show", row)).toBe("post");
    expect(await who(options, "show", Object.assign(row, { [policyKey]: "user" }))).toBe("user");
    expect(await who({ ...options, policy: named("explicit") }, "show", row)).toBe("explicit");
  });

  test("respects the namespace", async () => {
    expect(await who({ namespace: "admin" }, "show", await tagged("Post"))).toBe("admin/post");
  });

  test("uses the default for a model without a policy, unless strict", async () => {
    const row = await tagged("Tag");
    expect(await who({ defaultPolicy: fallback }, "show", row)).toBe("fallback");
    await expect(who({ defaultPolicy: fallback, strict: true }, "show", row)).rejects.toThrow(
      'no policy "tag"',
    );
  });

  test("is an error when nothing leads to a policy", async () => {
    await expect(who({}, "show")).rejects.toThrow(UnknownPolicyError);
    await expect(who({}, "show", await tagged("Post", "aggregate"))).rejects.toThrow(UnknownPolicyError);
    expect(await tagged("Post", "findUnique", null)).toBeNull();
  });

  test("filters a list that mixes policies", () => {
    const auth = createAuthorizer([definePolicy("open").rule("show", () => true), named("shut")], {});
    const rows = [{ [policyKey]: "open" }, { [policyKey]: "shut" }];
    expect(auth.filter("show", rows)).toEqual([rows[0]]);
    expect(auth.with({ policy: "open" }).filter("show", rows)).toEqual(rows);
  });
});

describe("an explicit policy", () => {
  const post = policies[1]!;
  const stricter = post.extend("stricter").rule("show", () => deny("stricter"));

  test("answers for the name of a policy that it extends, or that leads to it", async () => {
    expect(await who({}, "post.show")).toBe("post");
    expect(await who({ policy: stricter }, "post.show")).toBe("stricter");
    expect(await who({ policy: "post", namespace: "admin" }, "post.show")).toBe("admin/post");
    expect(await who({}, "post.show")).toBe("post");
  });

  test("is never passed over for another name", async () => {
    await expect(who({ policy: stricter }, "user.show")).rejects.toThrow('does not extend "user"');
    expect(() => authorizer({ policy: stricter }).fields("user")).toThrow(UnknownPolicyError);
  });

  test("does not catch its own deferrals", async () => {
    const deferring = post
      .extend("deferring")
      .rule("show", (_context, { allowedTo }) => allowedTo("post.show"));
    expect(await who({ policy: deferring }, "post.show")).toBe("post");
  });
});
