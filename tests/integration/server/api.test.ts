import { once } from "node:events";
import { connect } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createInstallation, type Installation, type Instance } from "../../support/installation";

let installation: Installation;
let request: Instance["request"];
let url: string;
const keys: Record<string, string> = {};

beforeAll(async () => {
  installation = await createInstallation();
  ({ request, url } = await installation.start());
  await installation.cli("site", "create", "shop");
  for (const role of ["admin", "viewer", "client"]) keys[role] = await installation.createKey(role);
  keys.shop = await installation.createKey("admin", "shop");
});
afterAll(() => installation.remove());

const block = async (json, key = keys.admin) => (await request("/api/v1/spam-reports", { key, json })).json;
const check = async (ip, key = keys.client) => (await request(`/api/v1/check?ip=${ip}`, { key })).json;

test("health needs no key", async () => {
  expect(await request("/api/health")).toMatchObject({ status: 200, json: { status: "ok" } });
});

test("a report is created, read, listed and cleared", async () => {
  const key = keys.admin;
  const created = await request("/api/v1/spam-reports", {
    key,
    json: { ip: "198.51.100.77/25", reason: "<b>x</b>", duration: "4h" },
  });
  expect(created.status).toBe(201);
  const report = created.json;
  expect(report).toEqual({
    id: expect.any(String),
    site: "default",
    watch: "manual",
    source: "manual",
    ip: "198.51.100.0/25",
    maskedIp: "198.51.100.0/24",
    abuserId: null,
    counter: 1,
    status: "active",
    enforced: true,
    reason: "<b>x</b>",
    createdAt: expect.any(String),
    expiresAt: new Date(Date.parse(report.createdAt) + 4 * 3_600_000).toISOString(),
  });
  const path = `/api/v1/spam-reports/${report.id}`;
  expect(await check("198.51.100.1")).toEqual({ blocked: true });
  expect((await request("/api/v1/spam-reports?q=198.51.100.1", { key })).json).toEqual({
    data: [report],
    nextCursor: null,
  });
  const { ip, abuserId, ...masked } = report;
  expect((await request(path, { key: keys.viewer })).json).toEqual(masked);
  expect(await request(path, { key: keys.viewer, method: "DELETE" })).toMatchObject({
    status: 403,
    json: { error: "forbidden", reasons: [{ code: "missing_permission" }] },
  });
  expect((await request(path, { key, method: "DELETE" })).status).toBe(204);
  expect(await check("198.51.100.1")).toEqual({ blocked: false });
  expect((await request(path, { key })).json.status).toBe("cleared");
});

test("a key's site is the default, and another site's report is not found", async () => {
  const { id } = await block({ ip: "192.0.2.10" });
  expect(await block({ ip: "192.0.2.11" }, keys.shop)).toMatchObject({ site: "shop" });
  expect([await check("192.0.2.10", keys.shop), await check("192.0.2.11", keys.shop)]).toEqual([
    { blocked: false },
    { blocked: true },
  ]);
  for (const path of [id, "999999", "nonsense"].map((end) => `/api/v1/spam-reports/${end}`)) {
    for (const method of ["GET", "DELETE"]) {
      expect(await request(path, { key: keys.shop, method })).toMatchObject({
        status: 404,
        json: { error: "not_found" },
      });
    }
  }
  expect((await request("/api/v1/check?ip=192.0.2.10&site=default", { key: keys.shop })).status).toBe(403);
  expect((await request("/api/v1/spam-reports?site=default", { key: keys.shop })).status).toBe(403);
});

test.each(["/api/v1/me", "/api/v1/spam-reports", "/api/v1/check?ip=192.0.2.1", "/api/v1/gate"])(
  "%s asks for a key",
  async (path) => {
    expect(await request(path)).toMatchObject({
      status: 401,
      json: { error: "unauthorized" },
      headers: { "www-authenticate": 'Bearer realm="doorward"' },
    });
    const wrong = await request(path, { key: keys.admin, headers: { "x-doorward-key": "dw_wrong" } });
    expect(wrong).toMatchObject({ status: 401, json: { error: "invalid_token" } });
    expect(wrong.headers["www-authenticate"]).toContain('error="invalid_token"');
  },
);

test("X-Doorward-Key wins over Authorization", async () => {
  expect(
    (await request("/api/v1/me", { key: keys.admin, headers: { "x-doorward-key": keys.viewer! } })).json,
  ).toMatchObject({
    subject: expect.any(String),
    roles: ["viewer"],
    permissions: ["reports.read"],
  });
});

test.each([
  ["/api/v1/attempts", '{"ip":', "body"],
  ["/api/v1/attempts", "[]", "body"],
  ["/api/v1/attempts", "{}", "ip: is required"],
  ["/api/v1/attempts", '{"ip":"1.2.3"}', 'ip: "1.2.3" is not an IP address'],
  ["/api/v1/attempts", '{"ip":"192.0.2.0/24"}', "ip:"],
  ["/api/v1/attempts", '{"ip":"192.0.2.1","watch":"nope"}', "watch:"],
  ["/api/v1/attempts", '{"ip":"192.0.2.1","site":"nope"}', "site:"],
  ["/api/v1/attempts", '{"ip":"192.0.2.1","abuserId":"a\\u0000b"}', "abuserId:"],
  ["/api/v1/attempts", JSON.stringify({ ip: "192.0.2.1", meta: "x".repeat(2048) }), "meta:"],
  ["/api/v1/attempts", `{"ip":"192.0.2.1","meta":${"[".repeat(20_000)}${"]".repeat(20_000)}}`, "meta:"],
  ["/api/v1/spam-reports/%ff", undefined, "path:"],
  ["/spam-reports/100%", undefined, "path:"],
  ["/api/v1/spam-reports", "{", "body"],
  ["/api/v1/spam-reports", '{"ip":"192.0.2.1/33"}', "ip:"],
  ["/api/v1/spam-reports", '{"ip":"192.0.2.1","duration":"soon"}', "duration:"],
  ["/api/v1/spam-reports", '{"ip":"192.0.2.1","duration":60}', "duration:"],
  ["/api/v1/spam-reports?limit=501", undefined, "limit:"],
  ["/api/v1/spam-reports?status=gone", undefined, "status:"],
  ["/api/v1/spam-reports?cursor=x", undefined, "cursor:"],
  ["/api/v1/check", undefined, "ip:"],
])("bad input %# to %s is a 400 that names the field", async (path, body, named) => {
  const { status, json } = await request(path, {
    key: keys.admin,
    body,
    headers: { "content-type": "application/json" },
  });
  expect({ status, ...json }).toEqual({
    status: 400,
    error: "invalid_input",
    message: expect.stringContaining(named),
  });
  expect(await check("192.0.2.1")).toEqual({ blocked: false });
});

test.each([
  ["/api/v1/attempts", "content-length: 1000000000", "x"],
  ["/api/v1/spam-reports", "transfer-encoding: chunked", `11000\r\n${"x".repeat(0x11000)}\r\n`],
  ["/sign-in", "content-length: 65537", ""],
])("%s with %s gets 413 though the body never ends", async (path, header, start) => {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(
    `POST ${path} HTTP/1.1\r\nhost: localhost\r\nauthorization: Bearer ${keys.admin}\r\n${header}\r\n\r\n${start}`,
  );
  expect(String((await once(socket, "data"))[0])).toMatch(/^HTTP\/1.1 413/);
  socket.destroy();
});

test("a body of exactly 64 KB is read", async () => {
  const body = '{"ip":"192.0.2.64"}'.padEnd(65_536);
  const options = { key: keys.admin, body, headers: { "content-type": "application/json" } };
  expect((await request("/api/v1/attempts", options)).status).toBe(200);
  expect((await request("/api/v1/spam-reports", options)).status).toBe(201);
});

const gate = async (forwardedFor: string, headers = {}, path = "/api/v1/gate") =>
  request(path, { key: keys.client, headers: { "x-forwarded-for": forwardedFor, ...headers } });

test("the gate counts the last forwarded address, whatever a visitor puts before it or beside it", async () => {
  const statuses = [];
  for (let n = 1; n <= 11; n++) {
    const headers = { "x-doorward-watch": "default", purpose: "prefetch", "next-router-prefetch": "1" };
    statuses.push((await gate(`198.51.100.${n}, 203.0.113.7:${50_000 + n}`, headers)).status);
  }
  expect(statuses).toEqual([...Array(10).fill(204), 403]);
  expect((await request("/api/v1/spam-reports?watch=default", { key: keys.admin })).json.data).toMatchObject([
    { ip: "203.0.113.7" },
  ]);
  expect((await gate("203.0.113.7", {}, "/api/v1/gate/?site=shop")).status).toBe(403);
  expect((await gate("203.0.113.7", { accept: "text/html" })).text).toContain("/appeal?site=default");
});

test("the gate counts nothing without a watch, and nothing against a proxy", async () => {
  for (let n = 0; n < 30; n++) {
    expect((await gate("203.0.113.8")).status).toBe(204);
    expect((await gate("203.0.113.8, unknown", { "x-doorward-watch": "default" })).status).toBe(204);
  }
  expect([await check("203.0.113.8"), await check("127.0.0.1")]).toEqual([
    { blocked: false },
    { blocked: false },
  ]);
  expect((await gate("203.0.113.8", { "x-doorward-watch": "sign-in" })).status).toBe(403);
});

test("a blocked socket gets 403 everywhere but where it can sign in, appeal or show a key", async () => {
  await block({ ip: "127.0.0.2" });
  const from = {
    from: "127.0.0.2",
    headers: { "x-forwarded-for": "198.51.100.1", "x-doorward-exchange": "guessed" },
  };
  const shut = [
    "/",
    "/spam-reports",
    "/nowhere",
    "/api/auth/../../spam-reports",
    "/_next/static/%2e%2e/%2e%2e/spam-reports",
    "/sign-in/../spam-reports",
  ];
  for (const path of shut) expect([path, (await request(path, from)).status]).toEqual([path, 403]);
  expect((await request("/spam-reports", from)).headers["content-type"]).toContain("text/html");
  for (const path of ["/api/v1/me", "/api/v1/check?ip=192.0.2.1"]) {
    expect(await request(path, { ...from, key: "dw_wrong" })).toMatchObject({
      status: 403,
      json: { error: "blocked" },
    });
    expect((await request(path, { ...from, key: keys.client })).status).toBe(200);
  }
  for (const path of ["/api/health", "/sign-in", "/api/auth/csrf", "/appeal"])
    expect((await request(path, from)).status).toBe(200);
  const forged = await request("/spam-reports", { headers: { "x-forwarded-for": "127.0.0.2" } });
  expect(forged).toMatchObject({ status: 307, headers: { location: "/sign-in" } });
});
