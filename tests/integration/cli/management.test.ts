import { afterAll, beforeAll, expect, test } from "vitest";
import { parseNetwork } from "@/lib/address";
import { db, transaction } from "@/lib/db";
import { type Close, openCore } from "@/lib/server/open-core";
import { addressColumns } from "@/lib/spam/reports/rows";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver";

let installation: Installation;
let server: Instance;
let key: string;
let close: Close;

beforeAll(async () => {
  installation = await createInstallation({ env: ALLOW_LOOPBACK });
  key = await installation.createKey("admin");
  server = await installation.start();
  close = await openCore({ ...installation.settings, DOORWARD_LOG_LEVEL: "silent" }, {});
});
afterAll(async () => {
  await close();
  await installation.remove();
});

function send(line: string, json?: object, as = key) {
  const [method, path] = line.split(" ");
  return server.request(`/api/v1/${path}`, { method, json, key: as });
}
const api = async (line: string, json?: object, as?: string) => (await send(line, json, as)).json;
const poll = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 20_000 });
const cli = async (...args: string[]) => JSON.parse(await installation.cli(...args, "--json"));
const blocked = async (ip: string, site = "default") =>
  (await api(`GET check?ip=${ip}&site=${site}`)).blocked;

async function keyWith(name: string, ...permissions: string[]) {
  const data = { name, permissions: { create: permissions.map((permission) => ({ permission })) } };
  await transaction((tx) => tx.role.create({ data }));
  const made = await installation.createKey(name);
  await poll(async () => (await send("GET me", undefined, made)).status).toBe(200);
  return made;
}

test("a change to a watch keeps all that it does not name, and holds at once", async () => {
  const { headers, json: made } = await send("POST watches", {
    ...{ name: "login", on: ["gate"], method: ["POST"], path: ["/a,b", "/login"], distinct: "path" },
    ...{ limit: 9, window: "90s", ban: "1h", maxBan: "1d", observe: true, recipients: ["a@example.com"] },
  });
  expect(headers.location).toBe("/api/v1/watches/login?site=default");
  expect(made).toMatchObject({ window: "1m30s", path: ["/a,b", "/login"], host: [], by: "address" });
  expect(await api("PATCH watches/login", { limit: 3 })).toEqual({ ...made, limit: 3 });
  expect(await api("POST attempts", { ip: "192.0.2.1", watch: "login" })).toMatchObject({ remaining: 2 });

  const changed = await cli("watch", "change", "login", "--max-ban", "", "--method", "", "--no-observe");
  expect(changed).toEqual({ ...made, limit: 3, maxBan: null, method: [], observe: false });
  expect(await cli("watch", "list")).toEqual(await api("GET watches"));
  const { name, createdAt, ...settings } = made;
  expect(await api("PUT watches/login", settings)).toEqual(made);
  expect(await cli("watch", "remove", "login")).toEqual({ removed: true });
  expect((await send("GET watches/login")).status).toBe(404);
});

test.each([
  [
    "POST watches",
    { name: "a", limt: 5 },
    '"limt" is not a field here. The fields are name, site, preset, limit',
  ],
  ["PATCH watches/default", { name: "b" }, '"name" is not a field here'],
  ["PATCH watches/default", {}, "names nothing to change"],
  ["PATCH watches/default", { maxBan: "1h" }, "maxBan: needs a ban length"],
  ["PATCH sites/default", { slug: "b" }, '"slug" is not a field here'],
  ["DELETE watches/default", undefined, "is built in"],
  ["DELETE sites/default?force=true", undefined, "the default site cannot be removed"],
  ["GET allow-rules?site=nope", undefined, 'there is no site "nope"'],
  ["GET lists?page=2", undefined, '"page" is not a field here'],
])("%s with %j is refused", async (line, json, message) => {
  expect(await api(line, json)).toEqual({
    error: "invalid_input",
    message: expect.stringContaining(message),
  });
});

test("allow rules come in pages, and are changed and removed by their address", async () => {
  await api("POST spam-reports", { ip: "203.0.113.0/29" });
  for (const host of [1, 2]) await api("POST allow-rules", { ip: `203.0.113.${host}`, note: "Office" });
  const rule = await cli("allow-rule", "add", "203.0.113.3", "--for", "1h", "--note", "Guest");
  const first = await api("GET allow-rules?limit=2");
  const rest = await api(`GET allow-rules?limit=2&cursor=${first.nextCursor}`);
  expect(await cli("allow-rule", "list")).toEqual({ ...rest, data: [...first.data, ...rest.data] });
  expect([first.data[0], rest.data.length]).toEqual([rule, 1]);

  expect(await api(`PATCH allow-rules/${rule.id}`, { note: null })).toEqual({ ...rule, note: null });
  expect(await cli("allow-rule", "change", rule.ip, "--for", "")).toEqual({
    ...rule,
    note: null,
    expiresAt: null,
  });
  await poll(() => blocked(rule.ip)).toBe(false);
  expect(await cli("allow-rule", "remove", rule.ip)).toEqual({ removed: true });
  await poll(() => blocked(rule.ip)).toBe(true);
});

test("a list with a new URL is fetched whole, and no answer holds its token", async () => {
  const { url, requests } = await startReceiver((response, { url }) =>
    response.setHeader("etag", '"same"').end(url.startsWith("/old") ? "198.51.100.1\n" : "198.51.100.2\n"),
  );
  const added = await cli("list", "add", "drop", `${url}/old.txt?token=hush`);
  expect(added).toMatchObject({ name: "drop", every: "6h", entries: 1, lastError: null });
  await api("PATCH lists/drop", { url: `${url}/new.txt?token=hush` });
  await poll(() => blocked("198.51.100.2")).toBe(true);
  await poll(async () => (await api("GET lists/drop")).fetching).toBe(false);
  expect([await blocked("198.51.100.1"), requests.at(-1)!.headers["if-none-match"]]).toEqual([
    false,
    undefined,
  ]);

  const lists = await api("GET lists");
  expect(await cli("list", "change", "drop", "--every", "6h")).toEqual(lists.data[0]);
  expect(await cli("list", "show")).toEqual(lists);
  expect(JSON.stringify([added, lists, await db().auditEvent.findMany()])).not.toContain("hush");
});

test("a webhook's URL is never given back, and moving it takes what adding it would", async () => {
  const { url, requests } = await startReceiver();
  const { secret, ...added } = await cli("webhook", "add", `${url}/hush-1`, "--events", "report.cleared");
  const one = `webhooks/${added.id}`;
  expect([secret, await api(`GET ${one}`)]).toEqual([expect.stringMatching(/^whsec_/), added]);

  const manager = await keyWith("manager", "webhooks.manage");
  const reader = await keyWith("reader", "webhooks.manage", "reports.read", "reports.readAddresses");
  const statusOf = async (json: object, as: string) => (await send(`PATCH ${one}`, json, as)).status;
  expect(await statusOf({ name: "Mine" }, manager)).toBe(200);
  expect(await statusOf({ url: `${url}/stolen` }, manager)).toBe(403);
  expect(await statusOf({ events: ["report.filed"] }, manager)).toBe(403);
  expect(await statusOf({ events: ["appeal.filed"] }, reader)).toBe(403);
  expect(await statusOf({ url: `${url}/hush-2` }, reader)).toBe(200);
  await send(`POST ${one}/test`);
  expect(requests.map((request) => request.url)).toEqual(["/hush-2"]);

  const changed = await cli("webhook", "change", added.id, "--events", "appeal.filed");
  expect(changed).toMatchObject({ name: "Mine", events: ["appeal.filed"] });
  expect(await statusOf({ url: `${url}/stolen` }, reader)).toBe(403);
  const shown = [await cli("webhook", "list"), await cli("webhook", "log", added.id)];
  expect(shown).toEqual([await api("GET webhooks"), await api(`GET ${one}/deliveries`)]);
  expect(JSON.stringify([shown, await db().auditEvent.findMany()]) + server.output()).not.toMatch(
    /hush|whsec_/,
  );
});

test("a site that is removed leaves nothing to the next of its name", async () => {
  const site = await api("POST sites", { slug: "shop", abuserUrl: "https://example.com/{id}" });
  expect(await cli("site", "change", "shop", "--name", "Shop")).toEqual({ ...site, name: "Shop" });
  const siteKey = await installation.createKey("admin", "shop");
  await api("POST spam-reports", { site: "shop", ip: "192.0.2.9" });
  const { id: importId } = await transaction((tx) =>
    tx.importBatch.create({
      data: { siteId: "shop", fileName: "a", format: "plain", status: "done", createdBy: "test" },
    }),
  );
  const data = Array.from({ length: 1200 }, (_, n) => ({
    ...{ siteId: "shop", watch: "import", source: "import", importId },
    ...addressColumns(parseNetwork(`2001:db8:${n}::/64`)!),
  }));
  await transaction((tx) => tx.spamReport.createMany({ data }));
  expect((await api("GET sites", undefined, siteKey)).data).toEqual([{ ...site, name: "Shop" }]);
  expect(
    (await send("DELETE sites/shop?force=true", undefined, await keyWith("sites", "sites.manage"))).status,
  ).toBe(403);
  expect((await installation.run(["site", "remove", "shop"])).stderr).toBe(
    "error: --force: is needed to delete the site's reports and keys with it\n",
  );

  expect((await send("DELETE sites/shop?force=true")).status).toBe(204);
  expect((await send("GET me", undefined, siteKey)).status).toBe(401);
  expect(await cli("site", "list")).toEqual(await api("GET sites"));
  const left: string[] = [];
  for (const [name, table] of Object.keys(db()).map((name) => [name, db()[name]]))
    if (table?.fields?.siteId && (await table.count({ where: { siteId: "shop" } })) > 0) left.push(name);
  expect(left.sort()).toEqual(["blockChange"]);
  expect(await db().auditEvent.count({ where: { siteId: "shop (removed)", action: "site.remove" } })).toBe(1);
  await api("POST sites", { slug: "shop" });
  expect(await blocked("192.0.2.9", "shop")).toBe(false);
});
