import { describe, expect, test, vi } from "vitest";
import { allOf, anyOf, createAuthorizer, deny, isNotAuthorizedError, not } from "doorward/policy";
import { NotAuthorizedError, rulesWithoutMessage, where } from "doorward/policy";
import { as, checking, codes, editorA, editorB, post, post2, viewer } from "./blog";

describe("reasons", () => {
  const codesFor = async (condition) => codes(await checking(() => condition).decide("it.check", { a: 1 }));

  test("name every part that failed, once", async () => {
    expect(
      await codesFor(
        allOf(where({ a: 1 }, "fine"), where({ a: 2 }, "x"), where({ a: 3 }, "x"), where({ a: 4 }, "y")),
      ),
    ).toEqual(["x", "y"]);
    expect(await codesFor(anyOf(where({ a: 2 }), deny("x")))).toEqual(["x"]);
  });

  test("are `denied` when the rule names none", async () => {
    expect(await codesFor(false)).toEqual(["denied"]);
    expect(await codesFor(deny())).toEqual(["denied"]);
  });

  test("under not() are its own", async () => {
    expect(await codesFor(not(anyOf(where({ a: 1 }), where({ a: 2 }, "inner")), "outer"))).toEqual(["outer"]);
  });
});

describe("the error", () => {
  test("carries the policy, the rule that was asked and the decision", async () => {
    const error = await as(editorB)
      .authorize("post.edit", post2)
      .catch((thrown) => thrown);
    expect(error).toMatchObject({ name: "NotAuthorizedError", policy: "post", rule: "edit" });
    expect(error.decision).toEqual(await as(editorB).decide("post.edit", post2));
  });

  test("is of the subclass that a denial names, also through a deferral", async () => {
    class PaymentRequired extends NotAuthorizedError {}
    const paid = post
      .rule("export", () => deny("unpaid", undefined, { error: PaymentRequired }))
      .rule("share", (_context, { allowedTo }) => allowedTo("export", { code: "no_export" }));
    await expect(createAuthorizer([paid], { user: viewer }).authorize("post.share", post2)).rejects.toThrow(
      PaymentRequired,
    );
  });

  test("and every other value are recognised by another copy of the library", async () => {
    vi.resetModules();
    const copy = await import("doorward/policy");
    const error = await copy
      .createAuthorizer([post], { user: editorB })
      .authorize("post.edit", post2)
      .catch((thrown) => thrown);
    expect(error).not.toBeInstanceOf(NotAuthorizedError);
    expect([error, new Error("no"), null, "no"].map(isNotAuthorizedError)).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(codes(error.decision)).toEqual(["archived"]);
  });
});

describe("messages", () => {
  const messageOf = async (en, rest = {}, locale?: string) =>
    (await as(editorB, { messages: { en, ...rest }, locale }).decide("post.edit", post2)).message;

  test("are looked up by policy and code, parent, bare code, rule, then default", async () => {
    const keys = [
      "post.archived",
      "application.archived",
      "archived",
      "post.update",
      "application.update",
      "default",
    ];
    for (const [index, key] of keys.entries()) {
      expect(await messageOf(Object.fromEntries(keys.slice(index).map((name) => [name, name])))).toBe(key);
    }
    expect(await messageOf({})).toBe("You are not allowed to do this.");
  });

  test("fall back from a region to its language, then to the first catalogue", async () => {
    const others = { pt: { archived: "pt" }, "pt-BR": { default: "pt-BR" }, de: {} };
    const inLocale = (locale) => messageOf({ archived: "en" }, others, locale);
    expect(await Promise.all(["pt-BR", "de", "constructor"].map(inLocale))).toEqual(["pt", "en", "en"]);
  });

  test("interpolate details, or are functions of them", async () => {
    expect(await messageOf({ archived: ({ days }) => `${days * 24} hours` })).toBe("720 hours");
    const details = { plan: { name: "Free" }, at: new Date(0), tags: ["a", "b"] };
    const auth = checking(() => deny("x", details)).with({
      messages: { en: { x: "{plan.name} {at} {tags} {no.such}" } },
    });
    expect((await auth.decide("it.check")).message).toBe("Free 1970-01-01T00:00:00.000Z a, b {no.such}");
  });

  test("are joined without repeats", async () => {
    const both = (en) => as(editorA, { messages: { en } }).decide("post.update", post2);
    expect((await both({ not_owner: "Not yours.", archived: "Archived." })).message).toBe(
      "Not yours. Archived.",
    );
    expect((await both({ default: "No." })).message).toBe("No.");
  });

  test("of a deferral's causes are used when its own code has none", async () => {
    const outer = post.rule("share", (_context, { allowedTo }) => allowedTo("update", { code: "locked" }));
    const say = (en) =>
      createAuthorizer([outer], { user: editorB }, { messages: { en } }).decide("post.share", post2);
    expect((await say({ archived: "Archived." })).message).toBe("Archived.");
    expect((await say({ archived: "Archived.", locked: "Locked." })).message).toBe("Locked.");
  });

  test("that are missing can be listed by rule", () => {
    const catalogue = { "post.create": "a", "application.show": "b", default: "c" };
    expect(rulesWithoutMessage([post], catalogue)).toEqual(["post.update", "post.destroy"]);
  });
});
