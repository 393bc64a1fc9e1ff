import { afterAll, beforeAll, expect, test } from "vitest";
import { connect } from "@/lib/connect/connect";
import { connectInput } from "@/lib/connect/connect-input";
import { lastContact } from "@/lib/connect/last-contact";
import { installationSlot } from "@/lib/config/settings";
import { db } from "@/lib/db";
import { revokeKey } from "@/lib/identity/keys/manage-keys";
import { createClient } from "@/lib/kit/client";
import { type Close, openCore } from "@/lib/server/open-core";
import { createSite } from "@/lib/sites/create-site";
import { setWatch } from "@/lib/spam/watches/set-watch";
import { type Auth, authorizerFor, NO_ORIGIN } from "@/policies";
import { BUILT_IN_ROLES, type Permission } from "@/policies/permissions";
import { operator } from "../../support/in-process";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { eventually } from "../../support/processes";

let installation: Installation;
let server: Instance;
let close: Close;

beforeAll(async () => {
  installation = await createInstallation();
  close = await openCore({ ...installation.settings, DOORWARD_LOG_LEVEL: "silent" }, {});
  await createSite(operator, { slug: "shop" });
  server = await installation.start();
  installationSlot.set({ url: server.url, secret: "" });
});

afterAll(async () => {
  await close();
  await installation.remove();
});

const NGINX = { target: "nginx", hosts: "example.com", upstream: "app:80", doorward: "doorward:3000" };

async function connected(given: object, auth = operator) {
  const input = connectInput.parse({ site: "shop", url: server.url, ...given });
  const made = await connect(auth, input);
  const contact = (as = auth) => lastContact(as, { id: made.key.id, target: input.target });
  return { ...made, contact, secret: /dw_[\w-]{43}/.exec(JSON.stringify(made.steps))![0] };
}

function holding(...permissions: Permission[]): Auth {
  const roles = [{ role: "own", siteId: "shop", permissions }];
  return authorizerFor({
    subject: { kind: "user", id: "u", label: "u", siteId: null, roles },
    origin: NO_ORIGIN,
  });
}

const keysOnly = holding("keys.manage", ...BUILT_IN_ROLES.client!.permissions);

test("presets become watches, and one that the site has under any name is left alone", async () => {
  await setWatch(operator, { site: "shop", name: "mine", preset: "secrets", limit: 3 });
  const { watches } = await connected({ ...NGINX, presets: ["secrets", "flood", "flood"], observe: "on" });
  expect(watches).toEqual({ made: ["flood"], kept: ["mine"] });
  const stored = await db().watch.findMany({ where: { siteId: "shop" }, orderBy: { name: "asc" } });
  expect(stored.slice(1)).toMatchObject([
    { name: "flood", limit: 600, observe: true },
    { name: "mine", limit: 3, observe: false },
  ]);
});

test("a refusal leaves neither a key nor a watch", async () => {
  const counts = () => Promise.all([db().apiKey.count(), db().watch.count()]);
  const before = await counts();
  const input = { ...NGINX, presets: ["login-guessing"] };
  await expect(connected(input, keysOnly)).rejects.toThrow("watches.manage");
  await expect(connected(input, holding("keys.manage", "watches.manage"))).rejects.toThrow("cannot hand out");
  await expect(connected({ ...NGINX, presets: ["login-guessing", "probing"] })).rejects.toThrow(
    "probing would count nothing",
  );
  expect(await counts()).toEqual(before);
});

test("a proxy's contact is its own key's last request, with a warning for a proxy's address", async () => {
  const [mine, other] = [await connected(NGINX), await connected(NGINX)];
  expect((await server.request("/api/v1/blocks", { key: mine.secret })).status).toBe(403);
  for (const [forwardedFor, address, problem] of [
    ["", null, "no_address"],
    ["10.0.0.5", "10.0.0.5", "proxy_address"],
    ["203.0.113.7", "203.0.113.7", null],
  ]) {
    await server.request("/api/v1/gate", { key: mine.secret, headers: { "x-forwarded-for": forwardedFor! } });
    await eventually(async () =>
      expect(await mine.contact()).toEqual({ state: "connected", address, problem }),
    );
  }
  expect(await other.contact()).toBeNull();
  await revokeKey(operator, other.key);
  await expect(other.contact()).rejects.toThrow("The key is revoked.");
});

test("an application's contact is its client's check", async () => {
  const { secret, contact } = await connected({ target: "next", proxies: 1 });
  const client = createClient({
    url: server.url,
    key: secret,
    onFailure: "closed",
    timeoutMs: 30_000,
    address: { proxies: 1 },
  });
  await client.proxy(new Request(server.url, { headers: { "x-forwarded-for": "203.0.113.8" } }));
  await eventually(async () =>
    expect(await contact()).toMatchObject({ address: "203.0.113.8", problem: null }),
  );
});

test("a follower's contact tells no line from an unreadable one, a proxy's and a visitor's", async () => {
  const { secret, contact } = await connected({ target: "log", source: "ssh" });
  const guess = (ip: string) =>
    `${new Date().toISOString()} host sshd[1]: Failed password for root from ${ip} port 4000 ssh2\n`;
  const after = async (input: string) => {
    await installation.run(["follow", "-"], {
      input,
      env: { DOORWARD_URL: server.url, DOORWARD_KEY: secret },
    });
    return contact();
  };
  expect(await contact()).toBeNull();
  expect(await after("")).toMatchObject({ state: "started" });
  expect(await after("no known format\n")).toMatchObject({ address: null, problem: "unreadable" });
  expect(await after(guess("10.0.0.5"))).toMatchObject({ address: "10.0.0.5", problem: "proxy_address" });
  expect(await after(guess("203.0.113.9"))).toEqual({
    state: "connected",
    address: "203.0.113.9",
    problem: null,
  });
  expect((await contact(keysOnly))!.address).toBe("203.0.113.0/24");
});

test("a firewall's key reads blocks and nothing else, and its contact is its pull", async () => {
  const { secret: key, contact } = await connected({ target: "firewall" });
  expect([(await server.request("/api/v1/gate", { key })).status, await contact()]).toEqual([403, null]);
  await server.request("/api/v1/blocks", { key, from: "127.0.0.7" });
  await eventually(async () =>
    expect(await contact()).toMatchObject({ address: "127.0.0.7", problem: null }),
  );
});
