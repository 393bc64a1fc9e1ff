import { notFound, redirect } from "next/navigation";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { byHand, guardOf } from "doorward/next";
import { createAuthorizer, where } from "doorward/policy";
import { createGuards } from "doorward/next";
import { as, blank, deferred, editorA, editorB, post, post1, post2 } from "../policy/blog";
import { guardsFor, onePost } from "./guards";

test("an action parses, loads, authorizes and then runs", async () => {
  const update = guardsFor(editorA).action("post.update", onePost, (_auth, input, record) => ({
    input,
    record,
  }));
  expect(await update({ id: "1" })).toEqual({ ok: true, data: { input: { id: 1 }, record: post1 } });
});

test("a denial is a result with reasons, and the handler does not run", async () => {
  const handler = vi.fn();
  expect(await guardsFor(editorB).action("post.update", onePost, handler)({ id: 1 })).toEqual({
    ok: false,
    error: "forbidden",
    message: "Not yours.",
    reasons: [{ policy: "post", rule: "update", code: "not_owner" }],
  });
  expect(handler).not.toHaveBeenCalled();
});

test("bad input names its field, and a missing record is not found", async () => {
  const update = guardsFor(editorA).action("post.update", onePost, () => true);
  expect(await update({ id: "x" })).toMatchObject({
    error: "invalid_input",
    message: expect.stringMatching(/^id: /),
    fields: { id: [expect.any(String)] },
  });
  expect(await update({ id: 99 })).toMatchObject({ ok: false, error: "not_found" });
});

test.each([{ id: "x" }, { id: 99 }, { id: 1 }])(
  "someone signed out is told so for %o, and nothing is loaded",
  async (input) => {
    const load = vi.fn(onePost.load);
    const destroy = guardsFor(null).action("post.destroy", { ...onePost, load }, () => true);
    expect(await destroy(input)).toMatchObject({ error: "signed_out", message: "Sign in." });
    expect(load).not.toHaveBeenCalled();
  },
);

test("a form becomes an object, also after the previous state", async () => {
  const input = z.strictObject({ title: z.string(), tags: z.array(z.string()) });
  const echo = guardsFor(null).publicAction({ input }, (_auth, parsed) => parsed);
  const form = new FormData();
  for (const [name, value] of [
    ["title", "t"],
    ["tags", "a"],
    ["tags", "b"],
    ["$ACTION_ID_1", ""],
  ] as const)
    form.append(name, value);
  const expected = { ok: true, data: { title: "t", tags: ["a", "b"] } };
  expect([await echo(form), await echo({ ok: false }, form)]).toEqual([expected, expected]);
});

test("without a schema the handler gets no input", async () => {
  expect(
    await guardsFor(editorA).action("post.create", {}, (_auth, input) => input)({ admin: true } as never),
  ).toEqual({ ok: true });
});

test("redirect and notFound pass through even a catch-all, and other errors are not swallowed", async () => {
  const { action } = guardsFor(editorA, {
    mapError: () => ({ status: 500, error: "internal", message: "" }),
  });
  await expect(action("post.create", {}, () => redirect("/next"))()).rejects.toThrow("NEXT_REDIRECT");
  await expect(action("post.create", {}, notFound)()).rejects.toThrow("404");
  await expect(
    guardsFor(editorA).action("post.create", {}, () => Promise.reject(new Error("bug")))(),
  ).rejects.toThrow("bug");
});

test("an error from the authorizer can be mapped, and the answer replaced", async () => {
  const { action } = guardsFor(null, {
    authorizer: () => Promise.reject(new Error("expired")),
    mapError: (error) => ({ status: 401, error: "bad_token", message: (error as Error).message }),
    respond: {
      action: ({ error, message }, { kind }) => ({ ok: false, error, message: `${kind}: ${message}` }),
    },
  });
  expect(await action("post.create", {}, () => 1)()).toEqual({
    ok: false,
    error: "bad_token",
    message: "action: expired",
  });
});

test("onDenied hears of the wrapper's denial and of the handler's, once each", async () => {
  const onDenied = vi.fn();
  const { action } = guardsFor(editorA, { onDenied });
  await action("post.update", onePost, () => 1)({ id: 2 });
  await action("post.create", {}, (auth) => auth.authorize("post.destroy", post2))();
  expect(
    onDenied.mock.calls.map(([error, { rule, record, auth }]) => [
      error.rule,
      rule,
      record,
      auth.context.user,
    ]),
  ).toEqual([
    ["update", "post.update", post2, editorA],
    ["destroy", "post.create", undefined, editorA],
  ]);
});

test("one authorizer serves an action, what it calls, and an action inside it", async () => {
  const authorizer = vi.fn(() => as(editorA));
  const { action, getAuthorizer, can } = createGuards({ authorizer });
  const inner = action("post.create", {}, (auth) => auth);
  const outer = action("post.create", {}, async (auth) => {
    const nested = await inner();
    return [auth === (await getAuthorizer()), nested.ok && nested.data === auth, can("post.update", post2)];
  });
  expect(await outer()).toEqual({ ok: true, data: [true, true, false] });
  expect(authorizer).toHaveBeenCalledOnce();
  expect(() => can("post.create")).toThrow("await getAuthorizer()");
});

test("a request that pauses while another runs keeps its own user", async () => {
  const [users, pause] = [[editorA, editorB], deferred()];
  const { action, getAuthorizer } = createGuards({ authorizer: () => as(users.shift()!) });
  const mayUpdate = action("post.create", {}, async (auth) => {
    if (auth.context.user === editorA) await pause.promise;
    return (await getAuthorizer()).can("post.update", post1);
  });
  const first = mayUpdate();
  expect(await mayUpdate()).toEqual({ ok: true, data: false });
  pause.resolve();
  expect(await first).toEqual({ ok: true, data: true });
});

test("the rule, and those in prepare, are ready for can and scope", async () => {
  const slow = blank
    .rule("create", () => Promise.resolve(true))
    .rule("show", () => Promise.resolve(where({ id: 1 })));
  const { action } = createGuards({ authorizer: () => createAuthorizer([slow], { user: editorA }) });
  const list = action("post.create", { prepare: ["post.show"] }, (auth) => [
    auth.can("post.create"),
    auth.scope("post.show"),
  ]);
  expect(await list()).toEqual({ ok: true, data: [true, { AND: [{ id: 1 }] }] });
});

test("a wrapper can name its policy or namespace", async () => {
  const { action } = guardsFor(editorA);
  expect((await action("create", { policy: post }, () => 1)()).ok).toBe(true);
  expect((await action("post.create", { namespace: "admin" }, () => 1)()).ok).toBe(false);
});

test("a group takes each action's rule from its name", async () => {
  const actionsIn = (namespace?: string) =>
    guardsFor(editorA)
      .group({ policy: "post", namespace })
      .actions({ update: (action) => action(onePost, () => "done") });
  expect(guardOf(actionsIn().update)).toEqual({ kind: "action", access: "rule", rule: "post.update" });
  expect(await actionsIn().update({ id: 1 })).toEqual({ ok: true, data: "done" });
  expect(await actionsIn("admin").update({ id: 1 })).toMatchObject({ reasons: [{ policy: "admin/post" }] });
});

test("every wrapped function says how it is guarded, and none can be made without saying", () => {
  const { action, page, publicRoute } = guardsFor(null);
  expect([page(byHand(), {}, () => null), publicRoute({}, () => 1), () => 1, "text"].map(guardOf)).toEqual([
    { kind: "page", access: "byHand" },
    { kind: "route", access: "public" },
    undefined,
    undefined,
  ]);
  for (const rule of [undefined, null, {}])
    expect(() => action(rule as "post.create", {}, () => 1)).toThrow("has no rule");
});

test("a wrapper's policy answers its rule however that is named, and nothing that the handler asks", async () => {
  const { action } = guardsFor(editorA);
  const policy = post.extend("stricter").rule("update", () => false);
  expect(await action("post.update", { ...onePost, policy }, () => 1)({ id: 1 })).toMatchObject({
    reasons: [{ policy: "stricter" }],
  });
  const asks = action("post.create", { policy }, (auth) => auth.can("post.update", post1));
  expect(await asks()).toEqual({ ok: true, data: true });
  expect(() => action(byHand(), { policy }, () => 1)).toThrow("no rule for its policy");
});

test("a group's policy does not answer for another record, and a strict group has no fallback", async () => {
  const createIn = (options, handler) =>
    guardsFor(editorA)
      .group({ policy: "post", ...options })
      .actions({ create: (action) => action({}, handler) }).create;
  await expect(createIn({}, (auth) => auth.can("update", { ...post1 }))()).rejects.toThrow(
    "No policy was found",
  );
  expect((await createIn({ namespace: "staff" }, () => 1)()).ok).toBe(true);
  await expect(createIn({ namespace: "staff", strict: true }, () => 1)()).rejects.toThrow(
    'no policy "staff/post"',
  );
});
