import { afterAll, beforeAll, expect, test } from "vitest";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { eventually } from "../../support/processes";
import { apiOf } from "../../support/scenario";

const [BLOCKED, FREE] = ["203.0.113.7", "203.0.113.8"];
const H2C = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAMAAABk" };

let home: Installation;
let server: Instance;
let key: string;

beforeAll(async () => {
  home = await createInstallation({ env: { DOORWARD_TRUSTED_PROXIES: "10.0.0.1" } });
  key = await home.createKey("admin");
  server = await home.start();
  // Next.js listens for upgrades from its first request on.
  await apiOf(server, key).block(BLOCKED);
});
afterAll(() => home.remove());

test("a cast, and a call of the dashboard's process, that offer h2c are answered as HTTP/1.1", async () => {
  const post = (path: string) => server.request(path, { key, json: { ip: "192.0.2.1" }, headers: H2C });
  expect((await post("/api/v1/attempts")).json).toEqual({ blocked: false, filed: false, remaining: 9 });
  expect((await post("/api/v1/spam-reports")).status).toBe(201);
});

const query = (length: number) => `?q=${"x".repeat(length)}`;

test.each<[string, string, Record<string, string>]>([
  ["h2c", "", H2C],
  ["a WebSocket", "", { connection: "Upgrade", upgrade: "websocket" }],
  ["an unknown Expect", "", { expect: "nothing" }],
  [
    "a query of 8,200 characters, twice as Caddy sends it",
    query(8200),
    { "x-forwarded-uri": `/${query(8200)}` },
  ],
  ["one of a megabyte", query(2 ** 20), { "x-forwarded-uri": `/${query(2 ** 20)}` }],
  [
    "2,500 headers before the proxy's",
    "",
    Object.fromEntries(Array.from({ length: 2500 }, (_, n) => [`x-e${n}`, "1"])),
  ],
])("the gate answers for a visitor's request with %s", async (_, asked, headers) => {
  const gate = async (ip: string) =>
    (await server.request(`/api/v1/gate${asked}`, { key, headers: { ...headers, "x-forwarded-for": ip } }))
      .status;
  expect([await gate(BLOCKED), await gate(FREE)]).toEqual([403, 204]);
});

test("a gate that is not told who the visitor is lets them pass, and warns", async () => {
  const api = apiOf(server, key);
  for (let n = 0; n < 5; n++) expect(await api.gate("10.0.0.1")).toBe(204);
  expect(await api.metrics()).not.toContain('part="gate"');

  for (let n = 0; n < 5; n++) expect((await server.request("/api/v1/gate", { key })).status).toBe(204);
  expect(await api.metrics()).toContain('doorward_problem{part="gate"} 1');
  expect(server.output()).toContain("127.0.0.1 keeps asking the gate without X-Forwarded-For");

  for (let n = 0; n < 5; n++) expect(await api.gate("unknown")).toBe(204);
  await eventually(async () => {
    const { stdout, stderr } = await home.run(["doctor"]);
    expect(stdout + stderr).toContain("an X-Forwarded-For that is no address");
  });
});
