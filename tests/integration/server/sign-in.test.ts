import { afterAll, beforeAll, expect, test } from "vitest";
import { callAction } from "../../support/actions";
import { signInOverHttp } from "../../support/http";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { eventually } from "../../support/processes";

const ADMIN = "admin@example.com";
let installation: Installation;
let server: Instance;

beforeAll(async () => {
  installation = await createInstallation({ env: { DOORWARD_TRUSTED_PROXIES: "127.0.0.9" } });
  await installation.createUser(ADMIN, "admin");
  await installation.createUser("client@example.com", "client");
  server = await installation.start();
});
afterAll(() => installation.remove());

const signIn = (email: string, password: string, options = {}) =>
  signInOverHttp(server.url, email, password, options);

test("an unknown email and a wrong password get the same answer", async () => {
  const [unknown, wrong] = [await signIn("nobody@example.com", PASSWORD), await signIn(ADMIN, "wrong")];
  expect([unknown.answer.status, unknown.answer.text]).toEqual([wrong.answer.status, wrong.answer.text]);
  expect(wrong).toMatchObject({ cookie: undefined, error: "CredentialsSignin" });
});

test("a burst of guesses is cut off after the eleventh, and then nothing that the caller holds helps", async () => {
  const from = "127.0.0.4";
  const { cookie } = await signIn(" Admin@Example.com ", PASSWORD, { from });
  const key = await installation.createKey("admin");
  const guesses = await Promise.all(
    Array.from({ length: 20 }, (_, n) => signIn(ADMIN, `guess ${n}`, { from })),
  );
  expect(guesses.filter(({ error }) => error === "CredentialsSignin")).toHaveLength(11);
  expect(await signIn(ADMIN, PASSWORD, { from, key, headers: { cookie } })).toMatchObject({
    cookie: undefined,
    error: "TooManyAttempts",
  });

  const [report] = (await server.request("/api/v1/spam-reports?watch=sign-in", { key })).json.data;
  expect(report.ip).toBe(from);
  expect(Date.parse(report.expiresAt) - Date.parse(report.createdAt)).toBe(15 * 60_000);
  expect((await server.request("/spam-reports", { from })).status).toBe(403);
  expect((await server.request("/spam-reports", { from, headers: { cookie: cookie! } })).status).toBe(200);
  await installation.cli("unblock", from);
  expect((await signIn(ADMIN, PASSWORD, { from })).cookie).toBeDefined();
});

test("behind a trusted proxy the forwarded address is the client, and https makes the cookies Secure", async () => {
  await installation.cli("block", "203.0.113.7");
  const via = (forwardedFor: string) => ({
    from: "127.0.0.9",
    headers: { "x-forwarded-for": forwardedFor, "x-forwarded-proto": "https" },
  });
  await eventually(async () =>
    expect((await server.request("/spam-reports", via("198.51.100.1, 203.0.113.7"))).status).toBe(403),
  );
  expect((await server.request("/spam-reports", via("203.0.113.7, 198.51.100.1"))).status).toBe(307);
  const { answer } = await signIn(ADMIN, PASSWORD, via("203.0.113.7"));
  expect(answer.headers["set-cookie"]!.find((line) => line.startsWith("__Secure-doorward.session="))).toMatch(
    /HttpOnly; Secure; SameSite=Lax/,
  );
});

test("someone who may not list reports gets a real 403 with the reason, from pages and actions", async () => {
  const headers = { cookie: (await signIn("client@example.com", PASSWORD)).cookie! };
  const { status, text } = await server.request("/spam-reports", { headers });
  expect(status).toBe(403);
  expect(text).toContain(">None of your roles may read reports.");
  expect(await callAction(server.url, "blockAddressAction", { ip: "192.0.2.1" }, { headers })).toMatchObject({
    reasons: [{ code: "cannot_list_reports" }],
  });
});

test("signing out ends the session, also for a copy of the cookie", async () => {
  const cookie = (await signIn(ADMIN, PASSWORD)).cookie!;
  const csrf = await server.request("/api/auth/csrf");
  await server.request("/api/auth/signout", {
    body: `csrfToken=${csrf.json.csrfToken}`,
    headers: {
      "content-type": "application/x-www-form-urlencoded",
      cookie: `${cookie}; ${csrf.headers["set-cookie"]![0]!.split(";")[0]}`,
    },
  });
  expect((await server.request("/spam-reports", { headers: { cookie } })).status).toBe(307);
});

test("the dashboard warns of a private peer that keeps sending X-Forwarded-For", async () => {
  const headers = { cookie: (await signIn(ADMIN, PASSWORD)).cookie! };
  for (let n = 0; n < 5; n++)
    await server.request("/robots.txt", { from: "127.0.0.5", headers: { "x-forwarded-for": "192.0.2.1" } });
  await eventually(async () =>
    expect((await server.request("/spam-reports", { headers })).text).toContain(
      "127.0.0.5 keeps sending X-Forwarded-For",
    ),
  );
});

test.each(["/sign-in", "/nowhere", "/appeal", "/setup"])("%s has the security headers", async (path) => {
  expect((await server.request(path)).headers).toMatchObject({
    "content-security-policy": expect.stringMatching(/script-src 'self' 'nonce-.*frame-ancestors 'none'/),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
  });
});
