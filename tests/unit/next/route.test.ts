import { expect, test } from "vitest";
import { z } from "zod";
import { guardOf } from "doorward/next";
import { editorA, editorB, post1, viewer } from "../policy/blog";
import { call, guardsFor, onePost } from "./guards";

const anything = z.record(z.string(), z.unknown());
const echo = (options = {}) =>
  guardsFor(editorA).route("post.create", { input: anything, ...options }, (_auth, input) => input);
const send = (route, body, headers = {}) => call(route, { method: "POST", body, headers });
const answer = async (pending) => [(await pending).status, await (await pending).json()];

test("the input is the query, then the body, then the path", async () => {
  const request = {
    method: "POST",
    path: "?a=query&b=query&c=query&d=1&d=2",
    body: '{"b":"body","c":"body"}',
    params: { c: "path" },
  };
  expect(await answer(call(echo(), request))).toEqual([
    200,
    { a: "query", b: "body", c: "path", d: ["1", "2"] },
  ]);
});

test("a handler returns JSON, a response, or nothing", async () => {
  const { route } = guardsFor(editorA);
  expect(
    await answer(
      call(
        route("post.show", onePost, (_auth, _input, record) => record),
        { params: { id: "1" } },
      ),
    ),
  ).toEqual([200, post1]);
  expect((await call(route("post.create", {}, () => new Response("", { status: 201 })))).status).toBe(201);
  expect((await call(route("post.create", {}, () => undefined))).status).toBe(204);
});

test("a denial is 403 with reasons, and 401 with a challenge when signed out", async () => {
  const update = (user, options = {}) =>
    call(
      guardsFor(user, options).route("post.update", onePost, () => "secret"),
      { path: "?id=1" },
    );
  expect(await answer(update(editorB))).toEqual([
    403,
    {
      error: "forbidden",
      message: "Not yours.",
      reasons: [{ policy: "post", rule: "update", code: "not_owner" }],
    },
  ]);
  const signedOut = await update(null);
  expect([signedOut.status, signedOut.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
  expect((await update(editorB, { isSignedOut: () => true })).status).toBe(401);
});

test.each(["{", "[]", "null", '"text"', new Uint8Array([0x7b, 0x22, 0xff, 0x22, 0x3a, 0x31, 0x7d])])(
  "the body %o is a 400",
  async (body) => {
    expect(await answer(send(echo(), body))).toEqual([
      400,
      { error: "invalid_input", message: expect.stringContaining("JSON") },
    ]);
  },
);

test("a failed schema names each field", async () => {
  const input = z.object({ a: z.object({ b: z.string("text please") }), c: z.number("a number please") });
  const [, body] = await answer(send(echo({ input }), '{"a":{}}'));
  expect(body.message).toBe("a.b: text please; c: a number please");
});

test("a browser must send the body as JSON", async () => {
  const origin = "http://localhost";
  expect((await send(echo(), "{}", { origin, "content-type": "text/plain" })).status).toBe(400);
  expect(
    (await send(echo(), "{}", { origin, "content-type": "application/json; charset=utf-8" })).status,
  ).toBe(200);
});

test("a body over the limit is a 413, whatever length it claims", async () => {
  const small = echo({ maxBodyBytes: 8 });
  expect((await send(small, '{"a":12}')).status).toBe(200);
  expect((await send(small, '{"a":123}', { "content-length": "2" })).status).toBe(413);
  expect((await send(small, "{}", { "content-length": "9" })).status).toBe(413);
  const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65_536)) });
  expect((await call(echo(), { method: "POST", body: endless, duplex: "half" } as RequestInit)).status).toBe(
    413,
  );
});

test("with body: false the handler reads the body itself", async () => {
  const upload = guardsFor(editorA).route(
    "post.create",
    { input: anything, body: false, maxBodyBytes: 1 },
    (_auth, _input, _record, { request }) => request.text(),
  );
  expect(await answer(send(upload, "not JSON"))).toEqual([200, "not JSON"]);
});

test("the answer to a failure can be replaced, or left alone", async () => {
  const { route } = guardsFor(viewer, {
    respond: {
      route: ({ status }, { request }) =>
        status === 403 ? new Response(request!.url, { status: 404 }) : undefined,
    },
  });
  expect(await (await call(route("post.create", {}, () => 1))).text()).toBe("http://localhost/");
  expect((await call(route("post.show", onePost, () => 1))).status).toBe(400);
});

test("a group takes each route's rule from its method", async () => {
  const posts = guardsFor(editorB).group({ policy: "post", methods: { PUT: "create" } });
  const routes = posts.routes({
    GET: (route) => route(onePost, () => 1),
    PUT: (route) => route({}, () => 1),
    DELETE: (route) => route(onePost, () => 1),
  });
  expect(Object.values(routes).map(guardOf)).toMatchObject([
    { rule: "post.show" },
    { rule: "post.create" },
    { rule: "post.destroy" },
  ]);
  expect((await call(routes.GET, { path: "?id=1" })).status).toBe(200);
  expect((await call(routes.DELETE, { path: "?id=1", method: "DELETE" })).status).toBe(403);
  expect(() => posts.routes({ OPTIONS: () => 1 } as never)).toThrow("OPTIONS has no rule");
});

test.each([
  [{ origin: "https://example.com" }, 403],
  [{ origin: "null" }, 403],
  [{ origin: "https://example.com", "content-type": "multipart/form-data" }, 403],
  [{ origin: "http://localhost", "sec-fetch-site": "same-site" }, 403],
  [{ origin: "https://example.com", "content-type": "application/json" }, 204],
  [{ origin: "https://example.com", "x-forwarded-host": "example.com" }, 204],
  [{ origin: "null", "sec-fetch-site": "same-origin" }, 204],
  [{ origin: "http://localhost" }, 204],
  [{}, 204],
])("a POST with no body and the headers %o answers %i", async (headers, status) => {
  const { route, publicRoute } = guardsFor(editorA);
  const nothing = () => undefined;
  expect((await send(route("post.create", {}, nothing), undefined, headers)).status).toBe(status);
  expect((await send(publicRoute({}, nothing), undefined, headers)).status).toBe(204);
});
