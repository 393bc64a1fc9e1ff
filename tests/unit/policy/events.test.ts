import { expect, test, vi } from "vitest";
import { allOf, anyOf, createAuthorizer, memoryStore, not, where } from "doorward/policy";
import { admin, as, blank, checking, editorA, editorB, post1, post2, post3 } from "./blog";

test("each decision is an event, with its duration and whether the rule had to run", async () => {
  const onEvent = vi.fn();
  const auth = as(editorA, { onEvent });
  auth.can("post.edit", post1);
  await auth.decide("post.update", post2);
  await auth.authorize("post.destroy", post1);
  auth.can("post.destroy", post1);
  auth.scope("post.show");
  const decision = (method, rule, record, allowed, cached) => [
    {
      type: "decision",
      method,
      policy: "post",
      rule,
      record,
      allowed,
      cached,
      durationMs: expect.any(Number),
    },
  ];
  expect(onEvent.mock.calls).toEqual([
    decision("can", "edit", post1, true, false),
    decision("decide", "update", post2, false, true),
    decision("authorize", "destroy", post1, true, false),
    decision("can", "destroy", post1, true, true),
    [{ type: "scope", policy: "post", rule: "show" }],
  ]);
});

test("an answer from the store counts as cached", () => {
  const [onEvent, store] = [vi.fn(), memoryStore()];
  const policy = blank.rule("create", () => true, { cache: { ttlMs: 60_000 } });
  for (const user of [editorA, editorA])
    createAuthorizer([policy], { user }, { store, onEvent }).can("post.create");
  expect(onEvent.mock.calls.map(([event]) => event.cached)).toEqual([false, true]);
});

test("with() adds a listener and keeps the first", () => {
  const [first, second] = [vi.fn(), vi.fn()];
  const auth = as(editorA, { onEvent: first });
  auth.with({ onEvent: second }).can("post.create");
  auth.can("post.create");
  expect([first.mock.calls.length, second.mock.calls.length]).toEqual([2, 1]);
});

test("explain shows which condition decided", async () => {
  const { text, allowed, reasons } = await as(editorB).explain("post.update", post3);
  expect([allowed, reasons.length]).toEqual([false, 1]);
  expect(text).toBe(
    [
      "? post.update",
      "  ? all of",
      "    ? else not_owner",
      "      ? authorId = 2",
      "    ✓ else archived",
      "      ✓ archivedAt is null",
    ].join("\n"),
  );
});

test("explain shows which pre-check decided", async () => {
  expect((await as(admin).explain("post.update", post2)).trace).toEqual({
    kind: "rule",
    label: "post.update",
    result: "true",
    steps: [{ kind: "preCheck", label: "before admins", result: "true", steps: [] }],
  });
});

test("explain has words for every operator", async () => {
  const condition = anyOf(
    false,
    allOf(where({ a: { in: [1n] }, b: { is: { c: { lte: 2 } } } }), not(where({ d: { some: {} } }))),
  );
  const { text } = await checking(() => condition).explain("it.check", { a: 1, b: { c: 3 }, d: [] });
  expect(text.split("\n").map((line) => line.trim())).toEqual([
    "✗ it.check",
    "✗ any of",
    "✗ false",
    "✗ all of",
    "✗ all of",
    "✓ a in [1]",
    "✗ b is",
    "✗ c ≤ 2",
    "✓ not",
    "✗ d some",
  ]);
});

test("an authorizer reports each policy once, when it first runs its code", () => {
  const other = blank.extend("other").rule("a", () => true);
  const policy = blank.rule("a", () => true).rule("b", (_context, { allowedTo }) => allowedTo(other, "a"));
  const onFirstUse = vi.fn();
  const auth = createAuthorizer([policy, other], { user: editorA }).with({ onFirstUse });
  expect(onFirstUse).not.toHaveBeenCalled();
  for (const rule of ["post.a", "post.b", "other.a"] as const) auth.with({ locale: "de" }).can(rule);
  expect(onFirstUse.mock.calls.flat()).toEqual(
    ["post", "other"].map((name) => ({ type: "firstUse", policy: name })),
  );
});
