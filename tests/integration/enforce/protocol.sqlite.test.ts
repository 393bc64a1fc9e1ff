import { afterAll, beforeAll, expect, test } from "vitest";
import { createInstallation, type Installation, type Instance } from "../../support/installation";

const STREAM = "/v1/decisions/stream";

let installation: Installation;
let server: Instance;
const keys = { admin: "", firewall: "", client: "" };

const asBouncer = (path: string, { key = keys.firewall, ...options }: Record<string, string> = {}) =>
  server.request(path, { headers: { "x-api-key": key }, ...options });
const block = async (ip: string, duration?: string) =>
  (await server.request("/api/v1/spam-reports", { key: keys.admin, method: "POST", json: { ip, duration } }))
    .json;

beforeAll(async () => {
  installation = await createInstallation();
  server = await installation.start();
  for (const role of Object.keys(keys)) keys[role] = await installation.createKey(role);
  await block("127.0.0.9");
  await block("198.51.100.0/24", "3d");
});
afterAll(() => installation.remove());

test.each([
  ["GET", "/v1/decisions?ip=192.0.2.1"],
  ["GET", STREAM],
  ["POST", "/v1/usage-metrics"],
])(
  "%s %s refuses a wrong key in CrowdSec's words, and takes a right one from a blocked address",
  async (method, path) => {
    for (const from of ["127.0.0.8", "127.0.0.9"]) {
      for (const key of ["", "wrong", "dw_wrong", keys.client])
        expect(await asBouncer(path, { method, key, from })).toMatchObject({
          status: 403,
          text: '{"message":"access forbidden"}',
        });
      expect((await asBouncer(path, { method, from })).status).toBe(method === "POST" ? 201 : 200);
    }
  },
);

test("usage metrics are taken with no Content-Type", async () => {
  expect((await asBouncer("/v1/usage-metrics", { method: "POST", body: '{"a":[]}' })).status).toBe(201);
});

test("a lookup gives the ranges that cover an address, or exactly null", async () => {
  expect((await asBouncer("/v1/decisions?ip=198.51.100.7&banned=true")).json).toEqual([
    {
      id: expect.toSatisfy(Number.isSafeInteger),
      origin: "doorward",
      scenario: "doorward/block",
      scope: "Range",
      type: "ban",
      value: "198.51.100.0/24",
      duration: expect.stringMatching(/^25\d{4}s$/),
    },
  ]);
  for (const query of ["ip=192.0.2.1", "scope=country&value=FR", "ip=198.51.100.7&type=captcha"])
    expect((await asBouncer(`/v1/decisions?${query}`)).text).toBe("null");
  expect((await asBouncer("/v1/decisions")).json).toHaveLength(2);
  expect((await asBouncer("/v1/decisions?ip=nonsense")).status).toBe(400);
});

test("the stream keeps a place for each client address, which HEAD does not move", async () => {
  const next = async (from: string, query = "") => (await asBouncer(`${STREAM}?${query}`, { from })).json;
  for (const from of ["127.0.0.2", "127.0.0.3"])
    expect(await next(from, "startup=true&scopes=ip,range&novel=1")).toMatchObject({
      new: { length: 2 },
      deleted: [],
    });
  expect(await next("127.0.0.2")).toEqual({ new: [], deleted: [] });

  const { id } = await block("203.0.113.7");
  for (const path of [STREAM, "/v1/decisions"])
    expect((await asBouncer(path, { method: "HEAD", from: "127.0.0.2" })).status).toBe(200);
  const [decision] = (await next("127.0.0.2")).new;
  expect(decision).toMatchObject({ scope: "Ip", value: "203.0.113.7", duration: "87600h" });
  expect((await next("127.0.0.3")).new).toEqual([decision]);

  await server.request(`/api/v1/spam-reports/${id}`, { key: keys.admin, method: "DELETE" });
  expect(await next("127.0.0.2")).toEqual({ new: [], deleted: [{ ...decision, duration: "1s" }] });
});

test("the command exports the effective blocks", async () => {
  expect(await installation.cli("export", "--effective", "--format", "plain")).toBe(
    "127.0.0.9\n198.51.100.0/24",
  );
});

test("a blocked address waits on another instance with its cursor, until a change or the stop", async () => {
  const other = await installation.start();
  const read = async (on: Instance, query = "") =>
    (await on.request(`/api/v1/blocks?${query}`, { key: keys.firewall, from: "127.0.0.9" })).json;
  const waiting = read(other, `wait=120&since=${(await read(server)).cursor}`);
  await block("203.0.113.8");
  const { cursor, ...news } = await waiting;
  expect(news).toEqual({
    reset: false,
    add: [{ range: "203.0.113.8", expiresAt: null }],
    remove: [],
    more: false,
  });

  const last = read(other, `wait=120&since=${cursor}`);
  await read(other);
  await other.stop();
  expect(await last).toMatchObject({ reset: false, add: [] });
});
