import { afterAll, beforeAll, expect, test } from "vitest";
import type { RequestOptions } from "../../support/http";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver";
import { servedRoutes } from "../../support/routes";
import { checkAnswer, fitsRequest, operationsOf } from "./contract";

const REPORTS = "/api/v1/spam-reports";

// A store that is always down, for the answers that an outage gives.
const config = `const down = () => { throw new Error("down"); };
  export default process.env.STORE_DOWN ? { attemptStore: { record: down, drain: down, forget: down } } : {};`;

let installation: Installation;
let server: Instance;
let document;
const keys = { admin: "", viewer: "", client: "" };
const seen = new Set<string>();

beforeAll(async () => {
  installation = await createInstallation({ config, env: ALLOW_LOOPBACK });
  server = await installation.start();
  for (const role of Object.keys(keys)) keys[role] = await installation.createKey(role);
  document = (await server.request("/api/v1/openapi.json")).json;
});
afterAll(() => installation.remove());

function operationOf(line: string) {
  const [route, query] = line.split("?");
  return {
    operation: operationsOf(document).find(({ pattern }) => pattern.test(route)),
    query: new URLSearchParams(query),
  };
}

/** Makes a call, which must get this status and an answer that the document describes. */
async function call(status: number, line: string, options: RequestOptions = {}, on = server) {
  const [method, path] = line.split(" ");
  const answer = await on.request(path!, { key: keys.admin, method, ...options });
  expect([line, answer.status]).toEqual([line, status]);
  const { operation, query } = operationOf(line);
  checkAnswer(document, operation, answer);
  if (status < 300)
    expect([line, fitsRequest(document, operation, query, options.json)]).toEqual([line, true]);
  if (status !== 403 || answer.json?.error === "blocked") {
    for (const name of Object.keys(operation.responses[status].headers ?? {}))
      expect(answer.headers).toHaveProperty([name.toLowerCase()]);
  }
  seen.add(`${operation.name} ${status}`);
  return answer.json;
}

test("the document lists every route of the API, and no other", () => {
  const served = servedRoutes().filter(
    (route) => / \/api\/(v1\/|health)/.test(route) && !route.includes("{..."),
  );
  expect(document.openapi).toBe("3.1.0");
  expect(
    operationsOf(document)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(served.sort());
});

test("every input field has a description", () => {
  for (const { name, parameters = [], requestBody } of operationsOf(document)) {
    const properties = Object.values(requestBody?.content["application/json"].schema.properties ?? {});
    expect([name, [...parameters, ...properties].filter(({ description }) => !description)]).toEqual([
      name,
      [],
    ]);
  }
});

test("the answers to good calls are as described", async () => {
  for (const line of ["GET /api/health", "GET /api/v1/openapi.json"]) await call(200, line, { key: "" });
  await call(200, "GET /api/v1/me");
  await call(200, "GET /api/v1/stats?step=hour");
  const attempt = { ip: "203.0.113.7", site: "default", watch: "default", abuserId: "7", meta: { a: [1] } };
  for (let n = 1; n <= 11; n++) await call(200, "POST /api/v1/attempts", { json: attempt });
  await call(200, "GET /api/v1/check?ip=203.0.113.7&site=default");
  await call(200, "POST /api/v1/events", { json: { events: [{ kind: "ssh", ip: "203.0.113.9" }] } });
  expect((await call(200, "GET /api/v1/blocks?wait=0")).add).toHaveLength(1);
  await call(204, "GET /api/v1/gate", { headers: { "x-forwarded-for": "203.0.113.8" } });
  for (const accept of ["application/json", "text/html"])
    await call(403, "GET /api/v1/gate", { headers: { "x-forwarded-for": "203.0.113.7", accept } });

  const { id } = await call(201, `POST ${REPORTS}`, {
    json: { ip: "2001:db8::/48", reason: "x", duration: "4h" },
  });
  const { nextCursor } = await call(200, `GET ${REPORTS}?limit=1`);
  await call(200, `GET ${REPORTS}?limit=500&cursor=${nextCursor}&status=all&from=2020-01-31&sort=newest`);
  expect((await call(200, `GET ${REPORTS}`, { key: keys.viewer })).data).toHaveLength(2);
  await call(204, `DELETE ${REPORTS}/${id}`);
  for (const key of [keys.admin, keys.viewer]) await call(200, `GET ${REPORTS}/${id}`, { key });
});

test("sites and their settings are managed as described", async () => {
  const { url } = await startReceiver((response) => response.end("198.51.100.200\n"));
  const kinds = [
    ["sites", { slug: "shop", abuserUrl: "https://example.com/{id}" }, { abuserUrl: null }],
    ["watches", { name: "pages", preset: "probing", recipients: ["a@example.com"] }, { maxBan: null }],
    ["allow-rules", { ip: "192.0.2.0/30", duration: "1h" }, { duration: null, note: "Office" }],
    ["lists", { name: "drop", url, every: "1d" }, { every: "2d" }],
    ["webhooks", { url, events: ["appeal.filed"] }, { name: "Mine" }],
  ] as const;
  for (const [kind, json, changes] of kinds) {
    const { id, slug, name } = await call(201, `POST /api/v1/${kind}`, { json });
    const one = `/api/v1/${kind}/${id ?? slug ?? name}`;
    await call(200, `GET /api/v1/${kind}?limit=1`);
    await call(200, `PATCH ${one}`, { json: changes });
    if (kind === "watches") await call(200, `PUT ${one}`, { json: { limit: 1, window: "1m" } });
    if (kind === "lists") await call(200, `POST ${one}/sync`, { json: { force: true } });
    if (kind === "webhooks") await call(204, `POST ${one}/test`);
    if (kind === "webhooks") await call(200, `GET ${one}/deliveries`);
    await call(200, `GET ${one}`);
    await call(204, `DELETE ${one}`);
    await call(404, `GET ${one}`);
  }
});

test("addresses and appeals are as described", async () => {
  await call(201, `POST ${REPORTS}`, { json: { ip: "127.0.1.0/24" } });
  for (const from of ["127.0.1.1", "127.0.1.2"])
    await server.request("/appeal", { method: "POST", body: "message=Not+me", from });
  const { data } = await call(200, "GET /api/v1/appeals?status=open");
  await call(200, `POST /api/v1/appeals/${data[0].id}/accept`);
  await call(200, `POST /api/v1/appeals/${data[1].id}/decline`);
  await call(200, "POST /api/v1/addresses/127.0.1.2/let-in", { json: { site: "default" } });
  for (const key of [keys.admin, keys.viewer])
    await call(200, "GET /api/v1/addresses/127.0.1.0%2F24", { key });
});

test.each([
  ["PATCH /api/v1/watches/default", { name: "renamed" }],
  ["POST /api/v1/attempts", {}],
  ["POST /api/v1/attempts", { ip: "192.0.2.1", watch: "No Slug" }],
  ["POST /api/v1/attempts", { ip: "192.0.2.1", abuserId: "x".repeat(201) }],
  ["GET /api/v1/check", undefined],
  [`POST ${REPORTS}`, { ip: "192.0.2.1", duration: 60 }],
  [`GET ${REPORTS}?limit=501`, undefined],
  [`GET ${REPORTS}?status=gone`, undefined],
  [`GET ${REPORTS}?from=yesterday`, undefined],
])("the document and the server both refuse %s with %j", async (line, json) => {
  await call(400, line, { json });
  const { operation, query } = operationOf(line);
  expect(fitsRequest(document, operation, query, json)).toBe(false);
});

test("the answers to refused calls are as described", async () => {
  const json = { ip: "192.0.2.1" };
  const { id } = await call(201, `POST ${REPORTS}`, { json });
  for (const { name } of operationsOf(document).filter(({ security }) => security === undefined)) {
    const line = name
      .replace(/\{(id|site|watch|list)\}/, id)
      .replace("{ip}", "192.0.2.1")
      .replace("/check", "/check?ip=192.0.2.1");
    const options = name.startsWith("POST") ? { json: { ...json, events: [] } } : {};
    for (const key of ["", "dw_wrong"]) await call(401, line, { ...options, key });
    if (name.startsWith("POST"))
      await call(413, line, { body: "x".repeat(name.endsWith("/events") ? 2 ** 20 + 1 : 65_537) });
    if (!name.endsWith("/me"))
      await call(403, line, {
        ...options,
        key: /spam-reports|stats|addresses/.test(name) ? keys.client : keys.viewer,
      });
  }
  for (const method of ["GET", "DELETE"]) await call(404, `${method} ${REPORTS}/999999`);
  await call(400, "GET /api/v1/gate", { headers: { "x-doorward-watch": "nope" } });
  await call(201, `POST ${REPORTS}`, { json: { ip: "127.0.0.2" } });
  await call(403, "GET /api/v1/me", { key: "", from: "127.0.0.2" });
});

test.each([
  ["open", 200],
  ["closed", 503],
])("the answers in an outage are as described, failing %s", async (mode, status) => {
  const broken = await installation.start({ env: { STORE_DOWN: "1", DOORWARD_ON_FAILURE: mode } });
  const answer = await call(status, "POST /api/v1/attempts", { json: { ip: "192.0.2.9" } }, broken);
  expect(answer).toMatchObject(mode === "open" ? { degraded: true } : { error: "unavailable" });
  await call(503, "GET /api/health", {}, broken);
  await broken.stop();
});

test("each operation's success was among the answers checked above", () => {
  const successes = operationsOf(document).map(
    ({ name, responses }) => `${name} ${Object.keys(responses)[0]}`,
  );
  expect(successes.filter((success) => !seen.has(success))).toEqual([]);
});

test("an answer with a missing, mistyped or unlisted field would be caught", async () => {
  const { operation } = operationOf("GET /api/v1/check");
  const answer = await server.request("/api/v1/check?ip=192.0.2.1", { key: keys.client });
  for (const json of [{}, { blocked: "no" }, { blocked: true, more: 1 }])
    expect(() => checkAnswer(document, operation, { ...answer, json })).toThrow();
});
