import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { text as readText } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { stepsFor } from "@/lib/connect/steps";
import { type RequestOptions, send, signInOverHttp } from "../../support/http";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { startLoopbackServer } from "../../support/loopback-server";
import { findProgram } from "../../support/processes";
import { type Backends, blocksUnder, startCaddy, startNginx, startTraefik, swap } from "./proxies";

const LIMIT = 10;

let installation: Installation;
let doorward: Instance;
let site: Awaited<ReturnType<typeof startLoopbackServer>>;
let backends: Backends;
let adminKey: string;

let connections = 0;
const counter = createServer((inbound) => {
  connections++;
  const outbound = connect(Number(new URL(doorward.url).port), "127.0.0.1");
  inbound.on("error", () => outbound.destroy()).pipe(outbound);
  outbound.on("error", () => inbound.destroy()).pipe(inbound);
});

beforeAll(async () => {
  installation = await createInstallation({ env: { DOORWARD_TRUSTED_PROXIES: "127.0.0.1" } });
  const flags = `--limit ${LIMIT} --window 1h --on gate --method POST --path /login --path /comments* --host 127.0.0.1`;
  await installation.cli("watch", "set", "default", ...flags.split(" "));
  await installation.createUser("admin@example.com", "admin");
  adminKey = await installation.createKey("admin");
  const key = await installation.createKey("client", "default");
  doorward = await installation.start();
  site = await startLoopbackServer((request, response) => {
    void readText(request).then((body) => {
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify({ url: request.url, headers: request.headers, bytes: body.length }));
    });
  });
  await once(counter.listen(0, "127.0.0.1"), "listening");
  backends = {
    key,
    doorwardPort: (counter.address() as AddressInfo).port,
    sitePort: Number(new URL(site.url).port),
  };
}, 180_000);

afterAll(async () => {
  counter.close();
  await site.stop();
  await installation.remove();
});

let visitors = 1;

/** Someone with a loopback address that nobody has used yet. */
function newVisitor(origin: string) {
  const ip = `127.0.0.${++visitors}`;
  const get = (path: string, options: RequestOptions = {}) => send(origin, path, { ...options, from: ip });
  const post = (path: string, options: RequestOptions = {}) => get(path, { body: "a=1", ...options });
  return { ip, get, post };
}

/** Casts one more attempt to find out. */
async function attemptsOf(ip: string) {
  const { json } = await doorward.request("/api/v1/attempts", { key: adminKey, json: { ip } });
  return LIMIT - 1 - json.remaining;
}

const block = (ip: string) => doorward.request("/api/v1/spam-reports", { key: adminKey, json: { ip } });

for (const [program, start] of [
  ["nginx", startNginx],
  ["caddy", startCaddy],
  ["traefik", startTraefik],
] as const) {
  describe.skipIf(!findProgram(program))(`behind ${program}`, () => {
    let proxy: Awaited<ReturnType<typeof start>>;
    beforeAll(async () => void (proxy = await start(backends)), 60_000);
    afterAll(() => proxy.stop());

    test("the attempt past the limit blocks every page with an appeal link, until the report is cleared", async () => {
      const { ip, get, post } = newVisitor(proxy.site);
      const statuses = [];
      for (let sent = 0; sent <= LIMIT; sent++)
        statuses.push(
          (await post("/login?password=secret", { headers: { "user-agent": "made-up/1" } })).status,
        );
      expect(statuses).toEqual([...Array(LIMIT).fill(200), 403]);

      const page = await get("/picture.png?site=other", { headers: { accept: "text/html" } });
      expect([page.status, page.headers["cache-control"]]).toEqual([403, "no-store"]);
      expect(page.headers["content-type"]).toContain("text/html");
      expect(page.text).toContain(`href="${doorward.url}/appeal?site=default"`);
      expect((await newVisitor(proxy.site).get("/")).status).toBe(200);

      const { json } = await doorward.request(`/api/v1/spam-reports?q=${ip}`, { key: adminKey });
      expect(json.data).toMatchObject([{ ip, watch: "default" }]);
      const { evidence } = (
        await doorward.request(`/api/v1/spam-reports/${json.data[0].id}`, { key: adminKey })
      ).json;
      const event = { kind: "gate", ip, method: "POST", path: "/login", userAgent: "made-up/1" };
      expect(evidence).toMatchObject(Array(LIMIT + 1).fill(event));
      await doorward.request(`/api/v1/spam-reports/${json.data[0].id}`, { key: adminKey, method: "DELETE" });
      expect((await get("/")).status).toBe(200);
    });

    test("only the requests that a watch matches count, in any spelling", async () => {
      const { ip, get, post } = newVisitor(proxy.site);
      const free = [await get("/"), await get("/login"), await post("/other"), await post("/login-help")];
      expect(free.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
      expect(await attemptsOf(ip)).toBe(0);

      const spellings = [
        "/login?next=/",
        "/LOGIN",
        "//login",
        "/%6cogin",
        "/a/../login",
        "/login/",
        "/login;x",
        "/comments.json",
      ];
      for (const path of spellings) await post(path);
      expect(await attemptsOf(ip)).toBe(1 + spellings.length);
    });

    test("a query as long as the proxy takes is answered, counted and blocked", async () => {
      const { ip, post } = newVisitor(proxy.site);
      const path = `/login?q=${"x".repeat(program === "nginx" ? 8000 : 8200)}`;
      expect((await post(path)).json.url).toBe(path);
      expect(await attemptsOf(ip)).toBe(1);
      await block(ip);
      expect((await post(path)).status).toBe(403);
    });

    test("a visitor's own headers choose neither the address, the key, the watch nor the request", async () => {
      const { ip, get, post } = newVisitor(proxy.site);
      const claimed = `198.51.100.${visitors}`;
      const own = { "x-forwarded-for": claimed, "x-doorward-key": "not a key" };
      const harmless = {
        "x-forwarded-uri": "/",
        "x-forwarded-method": "GET",
        "x-forwarded-host": "other.test",
      };
      const answers = [
        await get("/", { headers: { ...own, "x-doorward-watch": "default" } }),
        await post("/login", { headers: { ...own, "x-doorward-watch": "missing" } }),
        await post("/login", {
          headers: { connection: `close, ${Object.keys({ ...own, ...harmless }).join()}` },
        }),
        await post("/login", { headers: harmless }),
        await get("/", { headers: { "x-forwarded-uri": "/login", "x-forwarded-method": "POST" } }),
      ];
      expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
      expect([await attemptsOf(ip), await attemptsOf(claimed)]).toEqual([3, 0]);
      await block(ip);
      expect((await get("/", { headers: own })).status).toBe(403);
      expect((await get("/", { headers: { connection: "upgrade", upgrade: "websocket" } })).status).toBe(403);
    });

    test("the configuration of release 0.1.0 still counts each attempt once, and blocks", async () => {
      const released = await start({ ...backends, release: "0.1.0" });
      onTestFinished(released.stop);
      const { ip, get, post } = newVisitor(released.site);
      expect([(await post("/login")).status, (await get("/login")).status]).toEqual([200, 200]);
      expect(await attemptsOf(ip)).toBe(1);
      await block(ip);
      expect((await get("/")).status).toBe(403);
    });

    test("the configuration of the Connect page counts and blocks", async () => {
      const values = { hosts: ["example.com"], upstream: "127.0.0.1:8080", doorward: "127.0.0.1:3000" };
      const made = { key: backends.key, site: "default", publicUrl: doorward.url };
      const [config] = stepsFor({ target: program, presets: [], ...values }, made);
      const connected = await start({ ...backends, pasted: config!.paste!.code });
      onTestFinished(connected.stop);
      const { ip, get, post } = newVisitor(connected.site);
      expect([(await post("/login")).status, await attemptsOf(ip)]).toEqual([200, 1]);
      await block(ip);
      expect((await get("/")).status).toBe(403);
    });

    test("the site gets its own Authorization, cookies and body, and never the key", async () => {
      const headers = { authorization: "Bearer the-sites-own", cookie: "a=1" };
      const { json, text } = await newVisitor(proxy.site).post("/comments?a=1", {
        headers,
        body: "x".repeat(200_000),
      });
      expect(json).toMatchObject({ url: "/comments?a=1", headers, bytes: 200_000 });
      expect(text).not.toContain(backends.key);
    });

    test("connections to the gate are kept alive, for blocked visitors too", async () => {
      const [free, blocked] = [newVisitor(proxy.site), newVisitor(proxy.site)];
      await block(blocked.ip);
      const before = connections;
      for (let sent = 0; sent < 20; sent++)
        expect([(await free.get("/")).status, (await blocked.get("/")).status]).toEqual([200, 403]);
      expect(connections - before).toBeLessThan(5);
    });

    test("a wrong key or a Doorward that is down lets nobody in", async () => {
      const wrongKey = await start({ ...backends, key: "wrong" });
      onTestFinished(wrongKey.stop);
      expect((await newVisitor(wrongKey.site).get("/")).status).toBe(401);
      const down = await start({ ...backends, doorwardPort: await deadPort() });
      onTestFinished(down.stop);
      expect((await newVisitor(down.site).get("/")).status).toBe(program === "caddy" ? 502 : 500);
    });

    test("the dashboard knows its visitor, signs in and takes a large upload", async () => {
      const { ip, get, post } = newVisitor(proxy.dashboard);
      await block(ip);
      const appeal = await get("/appeal", { headers: { "x-forwarded-for": "198.51.100.1" } });
      expect(appeal.text).toContain(`Requests from <code>${ip}</code> are refused`);

      const { cookie } = await signInOverHttp(proxy.dashboard, "admin@example.com", PASSWORD, { from: ip });
      const replay = await post("/uploads/replay?limit=10&window=60s", {
        headers: { cookie: cookie!, origin: proxy.dashboard },
        body: '203.0.113.7 - - [31/Jan/2030:12:00:00 +0000] "GET / HTTP/1.1" 200 5\n'.repeat(22_000),
      });
      expect(replay.json).toMatchObject({ lines: 22_000, reported: 1, crossings: 2000 });
    });
  });
}

/** A port of our own that hangs up on everyone. */
async function deadPort() {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

describe.skipIf(!findProgram("nginx"))("nginx with locations of the site's own", () => {
  async function nginxWith(locations: string, changes: Partial<Backends> = {}, inGate = "") {
    const proxy = await startNginx({ ...backends, ...changes }, (config) =>
      swap(swap(config, "location / {", `${locations}\nlocation / {`), "internal;", `internal; ${inGate}`),
    );
    onTestFinished(proxy.stop);
    return newVisitor(proxy.site);
  }

  test("a request counts once, however many internal redirects it takes", async () => {
    const { ip, post } = await nginxWith(`
      location = /login { try_files /missing /login/second; }
      location = /login/second { try_files /missing @third; }
      location @third { try_files /missing /index.php; }
      location = /comments { rewrite ^ /index.php last; }`);
    expect((await post("/login")).json.url).toBe("/index.php");
    expect((await post("/comments")).json.url).toBe("/index.php");
    expect(await attemptsOf(ip)).toBe(2);
  });

  test("large uploads pass, nginx's own 403 is not called a block, and the gate cannot be asked directly", async () => {
    const { get, post } = await nginxWith(`
      location /upload { client_max_body_size 5m; proxy_pass http://127.0.0.1:8080; }
      location /private { deny all; }`);
    expect((await post("/upload", { body: "x".repeat(3e6) })).json.bytes).toBe(3e6);
    expect(await get("/private")).toMatchObject({ status: 403, text: expect.not.stringContaining("appeal") });
    expect((await get("/_doorward")).status).toBe(404);
  });

  test("the lines for an outage let visitors in while Doorward is down, and only then", async () => {
    const [inGate, location] = blocksUnder("nginx: letting everyone in while Doorward is down");
    const duringOutage = await nginxWith(location!, { doorwardPort: await deadPort() }, inGate);
    expect((await duringOutage.post("/login")).json.url).toBe("/login");
    const blocked = await nginxWith(location!, {}, inGate);
    await block(blocked.ip);
    expect((await blocked.get("/")).status).toBe(403);
  });
});
