import { afterAll, beforeAll, expect, test } from "vitest";
import { callAction } from "../../support/actions";
import { signInOverHttp } from "../../support/http";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { type OidcProvider, startOidcProvider } from "../../support/oidc-provider";
import { eventually, freePort } from "../../support/processes";

const ADMIN = "admin@example.com";
const PROXY = "127.0.0.9";
const client = { id: "dashboard", secret: "a made-up client secret" };
const accounts = {
  staff: { email: ADMIN, email_verified: true, realm_access: { roles: ["mods"] } },
  leaver: { realm_access: { roles: ["mods"] } },
  nobody: {},
};
let provider: OidcProvider;
let installation: Installation;
let server: Instance;

beforeAll(async () => {
  const port = await freePort();
  const redirectUris = [`http://127.0.0.1:${port}/api/auth/callback/oidc`];
  provider = await startOidcProvider({ accounts, client: { ...client, redirectUris } });
  installation = await createInstallation({
    env: {
      DOORWARD_OIDC_DISCOVERY_URL: provider.discoveryUrl,
      DOORWARD_OIDC_CLIENT_ID: client.id,
      DOORWARD_OIDC_CLIENT_SECRET: client.secret,
      DOORWARD_OIDC_ROLE_MAP: "mods=moderator,robots=client",
      DOORWARD_OIDC_SCOPES: "email profile groups",
      DOORWARD_OIDC_FORWARDED_TOKEN: "true",
      DOORWARD_TRUSTED_PROXIES: PROXY,
    },
  });
  await installation.createUser(ADMIN, "admin");
  await provider.stop();
  server = await installation.start({ port });
});
afterAll(() => Promise.all([installation.remove(), provider.stop()]));

/** Keeps cookies and follows redirects, up to a page or until `stopAt` matches. */
function newBrowser() {
  const cookies = new Map<string, string>();
  const visited: string[] = [];
  async function go(
    url: string,
    form?: Record<string, string>,
    stopAt?: RegExp,
  ): Promise<{ url: string; status: number; text: string }> {
    visited.push(url);
    const response = await fetch(url, {
      ...(form && { method: "POST", body: new URLSearchParams(form) }),
      headers: { cookie: [...cookies.values()].join("; ") },
      redirect: "manual",
    });
    for (const line of response.headers.getSetCookie()) cookies.set(line.split("=")[0]!, line.split(";")[0]!);
    const { status } = response;
    const [text, location] = [await response.text(), response.headers.get("location")];
    const next = location && new URL(location, url).href;
    return next && !stopAt?.test(next) ? go(next, undefined, stopAt) : { url: next ?? url, status, text };
  }
  async function start(callbackUrl = "/spam-reports") {
    const { csrfToken } = JSON.parse((await go(`${server.url}/api/auth/csrf`)).text);
    return go(`${server.url}/api/auth/signin/oidc`, { csrfToken, callbackUrl });
  }
  const signOn = async (username: string, callbackUrl?: string, stopAt?: RegExp) =>
    go((await start(callbackUrl)).url, { username }, stopAt);
  return { cookies, visited, go, start, signOn };
}

test("the server starts while the provider is down, and passwords work until it is back", async () => {
  const key = await provider.accessToken("staff");
  expect((await signInOverHttp(server.url, ADMIN, PASSWORD)).cookie).toBeDefined();
  expect((await newBrowser().start()).text).toContain("The identity provider does not answer.");
  for (const path of ["/api/v1/me", "/api/v1/check?ip=192.0.2.1"])
    expect(await server.request(path, { key })).toMatchObject({
      status: 503,
      json: { error: "discovery_metadata_fetch_failed" },
    });
  const viaProxy = { from: PROXY, headers: { "x-forwarded-access-token": key } };
  expect((await server.request("/sign-in", viaProxy)).status).toBe(200);
  expect((await server.request("/api/health")).status).toBe(200);

  await provider.restart();
  await expect
    .poll(async () => (await server.request("/api/v1/me", { key })).status, {
      timeout: 60_000,
      interval: 500,
    })
    .toBe(200);
});

test("single sign-on uses PKCE, state and a nonce, and gives the mapped role, not that of the claimed email", async () => {
  const browser = newBrowser();
  expect(await browser.signOn("staff", "/appeals")).toMatchObject({
    url: `${server.url}/appeals`,
    status: 200,
  });
  const asked = new URL(browser.visited.find((url) => url.startsWith(`${provider.issuer}/auth?`))!);
  expect([...asked.searchParams.keys()]).toEqual(
    expect.arrayContaining(["code_challenge", "state", "nonce"]),
  );
  expect(asked.searchParams.get("scope")).toBe("openid email profile groups");
  expect([...browser.cookies.keys()].filter((name) => name.includes("next-auth"))).toEqual([]);
  const users = await browser.go(`${server.url}/users`);
  expect(users.status).toBe(403);
  expect(users.text).toContain(`${ADMIN} (SSO)`);
});

test("the return address stays on this origin, and someone with no mapped role is refused", async () => {
  const { url, status, text } = await newBrowser().signOn(
    "nobody",
    "http://localhost:9/elsewhere",
    /localhost:9/,
  );
  expect([new URL(url).origin, status]).toEqual([server.url, 403]);
  expect(text).toContain("None of your roles may read reports.");
});

test("a callback that another browser started signs nobody in", async () => {
  const { url } = await newBrowser().signOn("staff", undefined, /callback\/oidc\?/);
  const other = newBrowser();
  await other.start();
  expect((await other.go(url)).text).toContain("Single sign-on was not completed.");
  expect(other.cookies.has("doorward.session")).toBe(false);
  expect(server.output()).not.toContain(new URL(url).searchParams.get("code"));
});

test("a deactivation from the command line ends a sign-on and refuses the next", async () => {
  const browser = newBrowser();
  expect((await browser.signOn("leaver")).status).toBe(200);
  const id = /^(\S+) +leaver \(SSO\) +active +moderator from the provider$/m.exec(
    await installation.cli("user", "list"),
  )![1]!;
  await installation.cli("user", "deactivate", id);
  expect((await browser.go(`${server.url}/spam-reports`)).url).toBe(`${server.url}/sign-in`);
  expect((await newBrowser().signOn("leaver")).text).toContain("Your account has been deactivated.");
});

test("a token works on the API and the hot routes, with 401 and 403 where they are due, and is never logged", async () => {
  const key = await provider.sign({ sub: "robot", realm_access: { roles: ["robots"] } });
  expect((await server.request("/api/v1/me", { key })).json).toMatchObject({
    subject: "robot",
    roles: ["client"],
  });
  expect((await server.request("/api/v1/attempts", { key, json: { ip: "192.0.2.1" } })).json.remaining).toBe(
    9,
  );
  expect(await server.request("/api/v1/spam-reports", { key })).toMatchObject({
    status: 403,
    json: { error: "forbidden" },
  });
  expect(await server.request("/api/v1/me", { key: await provider.sign({ exp: 1 }) })).toMatchObject({
    status: 401,
    headers: {
      "www-authenticate":
        'Bearer realm="doorward", error="invalid_token", error_description="The token has expired."',
    },
  });
  await eventually(() => expect(server.output()).toContain('"subject":"robot (SSO)"'));
  expect(server.output()).not.toMatch(/eyJ[\w-]+\.|made-up (client secret|password)/);
});

test("a forwarded token counts from a trusted proxy alone, never in place of Authorization or for another site's form", async () => {
  const forwarded = { "x-forwarded-access-token": await provider.accessToken("staff") };
  const statuses = (from: string, more = {}) =>
    Promise.all(
      ["/api/v1/me", "/spam-reports"].map(
        async (path) => (await server.request(path, { from, headers: { ...forwarded, ...more } })).status,
      ),
    );
  expect(await statuses(PROXY)).toEqual([200, 200]);
  expect(await statuses("127.0.0.1")).toEqual([401, 307]);
  expect(await statuses(PROXY, { authorization: "Bearer rubbish" })).toEqual([401, 307]);
  expect(await statuses(PROXY, { authorization: "Basic dXNlcjo=" })).toEqual([401, 307]);
  expect(await statuses(PROXY, { origin: "https://other.example" })).toEqual([401, 307]);
  expect(
    await callAction(
      server.url,
      "blockAddressAction",
      { ip: "192.0.2.8" },
      { from: PROXY, headers: forwarded },
    ),
  ).toMatchObject({ ok: true });
});

test("an operator who is locked out gets back in from the command line", async () => {
  const { cookie } = await signInOverHttp(server.url, ADMIN, PASSWORD);
  const reset = await installation.run(["user", "reset-password", ADMIN, "--password-stdin"], {
    input: "another password\n",
  });
  expect(reset.code).toBe(0);
  expect((await server.request("/users", { headers: { cookie: cookie! } })).status).toBe(307);
  expect((await signInOverHttp(server.url, ADMIN, "another password")).cookie).toBeDefined();
  expect(await installation.cli("user", "grant", ADMIN, "--role", "viewer", "--site", "default")).toBe(
    `${ADMIN} now holds viewer on default.`,
  );
  expect(await installation.run(["user", "revoke", ADMIN, "--role", "admin"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("This is the last admin"),
  });
});

test("a running server obeys a revocation from the command line", async () => {
  const key = await installation.createKey("client");
  expect((await server.request("/api/v1/me", { key })).status).toBe(200);
  await installation.cli("key", "revoke", key.slice(0, 9));
  await eventually(async () => expect((await server.request("/api/v1/me", { key })).status).toBe(401));
  expect(await installation.cli("key", "list")).toMatch(/client key +client +everywhere +revoked/);
});
