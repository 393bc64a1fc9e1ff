import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { editorA } from "../policy/blog";
import { call, guardsFor, onePost, props } from "./guards";

const { action, publicAction, publicRoute, publicPage } = guardsFor(editorA);

function form(query: string) {
  const data = new FormData();
  for (const [name, value] of new URLSearchParams(query)) data.append(name, value);
  return data;
}

const echo = (input): any => publicAction({ input }, (_auth, parsed) => parsed); // eslint-disable-line @typescript-eslint/no-explicit-any

describe("bound values", () => {
  const save = echo(z.strictObject({ id: z.string(), title: z.string().optional() }));
  const saved = { ok: true, data: { id: "1", title: "t" } };
  const failed = { ok: false, error: "forbidden", message: "No." };

  test.each([
    ["a form", [form("title=t")]],
    ["a form that names the same field", [form("title=t&id=2")]],
    ["a value that names the same field", [{ title: "t", id: "2" }]],
    ["the first state and a form", [null, form("title=t&id=2")]],
    ["a success and a form", [{ ok: true, data: { id: "3" } }, form("title=t")]],
    ["a failure and a form", [failed, form("title=t")]],
    ["a later bind and a form", [{ id: "2", title: "t" }, form("")]],
  ])("reach the input beside %s", async (_name, rest) => {
    expect(await save.bind(null, { id: "1" })(...rest)).toEqual(saved);
  });

  test("may be the whole input", async () => {
    const bound = save.bind(null, saved.data);
    expect([await bound(), await bound(null, undefined), await bound(form(""))]).toEqual(
      Array(3).fill(saved),
    );
  });

  test("are what is loaded and authorized", async () => {
    const update = action("post.update", onePost, () => true);
    expect(await update.bind(null, { id: 2 })(form("id=1"))).toMatchObject({ error: "forbidden" });
  });

  test("must be an object", async () => {
    expect(await save.bind(null, "1")(null, form("id=2"))).toMatchObject({
      error: "invalid_input",
      message: expect.stringContaining("bind(null, { id })"),
    });
  });

  test.each([null, undefined, 0, "idle", [], failed])("the state %j is not one", async (state) => {
    expect(await save(state, form("id=1&title=t"))).toEqual(saved);
  });
});

describe("a first state without `ok`, which looks like a bound value", () => {
  const fields = { message: z.string() };

  test.each([{}, { message: "" }, { message: null, errors: {} }, { success: false, message: undefined }])(
    "%j takes nothing from the form",
    async (state) => {
      for (const schema of [
        z.object(fields),
        z.strictObject(fields),
        z3.object({ message: z3.string() }).strict(),
      ]) {
        expect(await echo(schema)(state, form("message=Hi"))).toEqual({ ok: true, data: { message: "Hi" } });
      }
    },
  );

  test("a blank that is bound still reaches the input, and wins where it cannot be a state", async () => {
    const move = echo(z.object({ parent: z.string().nullable() })).bind(null, { parent: null });
    expect((await move(form(""))).data).toEqual({ parent: null });
    expect((await move(null, form("parent=1"))).data).toEqual({ parent: null });
  });

  test("the developer is told, once, when it replaces what was typed", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    const save = echo(z.object({ draft: z.string() }));
    await save({ draft: "Old" }, form("draft=Old"));
    await save({ draft: "Old" }, null, form("draft=New"));
    expect(warn).not.toHaveBeenCalled();
    await save({ draft: "Old" }, form("draft=New"));
    await save({ draft: "Old" }, form("draft=Newer"));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"draft".*useActionState/)]]);
  });
});

describe("a group of checkboxes", () => {
  const tags = z.array(z.enum(["a", "b"]));

  test.each([
    ["one ticked", tags, "tags=a", ["a"]],
    ["two ticked", tags, "tags=a&tags=b", ["a", "b"]],
    ["none ticked", tags, "", []],
    ["one ticked, optional", tags.optional(), "tags=a", ["a"]],
    ["none ticked, optional", tags.optional(), "", undefined],
    ["none ticked, with a default", tags.default(["b"]), "", ["b"]],
    ["numbers", z.array(z.coerce.number()), "tags=7", [7]],
    [
      "a schema that splits text",
      z.preprocess((text) => String(text).split(","), tags),
      "tags=a,b",
      ["a", "b"],
    ],
    ["a field that is no group", z.string(), "tags=a", "a"],
  ])("%s", async (_name, schema, query, expected) => {
    expect(await echo(z.object({ tags: schema }))(form(query))).toEqual({
      ok: true,
      data: { tags: expected },
    });
  });

  test.each([
    ["zod 3", z3.object({ tags: z3.array(z3.string()) })],
    ["zod/mini", mini.object({ tags: mini.array(mini.string()) })],
  ])("is read with %s", async (_name, schema) => {
    expect((await echo(schema)(form("tags=a"))).data).toEqual({ tags: ["a"] });
  });

  test("gets the schema's own messages", async () => {
    const pick = echo(z.object({ tags: tags.min(1, "Pick one.") }));
    expect((await pick(form(""))).fields).toEqual({ tags: ["Pick one."] });
    expect(Object.keys((await pick(form("tags=c"))).fields)).toEqual(["tags.0"]);
  });

  test("is read from a query string too, and JSON is taken as it is", async () => {
    const input = z.object({ tags });
    const route = publicRoute({ input }, (_auth, parsed) => parsed);
    expect(await (await call(route, { path: "?tags=a" })).json()).toEqual({ tags: ["a"] });
    expect(await publicPage({ input }, (_auth, parsed) => parsed.tags)(props({}, { tags: "a" }))).toEqual([
      "a",
    ]);
    for (const body of [{}, { tags: "a" }]) {
      expect((await call(route, { method: "PUT", body: JSON.stringify(body) })).status).toBe(400);
      expect((await echo(input)(body)).error).toBe("invalid_input");
    }
  });
});

test("a route sends a BigInt as text", async () => {
  const response = await call(publicRoute({}, () => [{ id: 2n ** 63n, at: new Date(0) }]));
  expect(response.headers.get("content-type")).toBe("application/json");
  expect(await response.json()).toEqual([{ id: "9223372036854775808", at: "1970-01-01T00:00:00.000Z" }]);
});
