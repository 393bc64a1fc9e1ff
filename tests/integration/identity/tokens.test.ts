import { afterAll, afterEach, expect, onTestFinished, test, vi } from "vitest";
import { currentWarnings } from "@/lib/runtime/warnings";
import { db, driverSlot } from "@/lib/db";
import { authenticate } from "@/lib/identity/authenticate";
import { describeCaller } from "@/lib/identity/describe-caller";
import { createKey } from "@/lib/identity/keys/create-key";
import { signOn } from "@/lib/identity/sign-in/sign-on";
import { forwardedSignIn } from "@/lib/identity/tokens/forwarded-token";
import { deactivateUser } from "@/lib/identity/users/activation";
import { hasUsers } from "@/lib/identity/users/first-admin";
import { grantRole } from "@/lib/identity/users/grants";
import { NO_ORIGIN } from "@/policies";
import { openDoorward, operator } from "../../support/in-process";
import { startLoopbackServer } from "../../support/loopback-server";
import { startOidcProvider } from "../../support/oidc-provider";
import { openSites, outcomeOf, person } from "./people";

const provider = await startOidcProvider({
  accounts: {
    staff: {
      email: "boss@example.com",
      email_verified: true,
      groups: ["/staff"],
      realm_access: { roles: ["mods", "admin"] },
    },
    chief: { resource_access: { doorward: { roles: ["chiefs"] } } },
    outsider: { resource_access: { other: { roles: ["chiefs"] } } },
  },
});
afterAll(provider.stop);
afterEach(async () => {
  vi.restoreAllMocks();
  await provider.restart();
});

const open = (env = {}) =>
  openSites({
    env: {
      DOORWARD_OIDC_DISCOVERY_URL: provider.discoveryUrl,
      DOORWARD_OIDC_ROLE_MAP: "mods=moderator,chiefs=admin,odd=no-such-role",
      ...env,
    },
  });
const caller = (token: string) => authenticate({ authorization: `Bearer ${token}` });
const rolesOf = async (token: string) => (await describeCaller((await caller(token)).auth)).roles;

async function sessionAfter(idClaims: object, accessToken: string) {
  const id = await signOn({ iss: provider.issuer, ...idClaims }, accessToken, NO_ORIGIN);
  return db().session.findUniqueOrThrow({ where: { id: id! } });
}

/** Lets the pause between two fetches of the keys pass. */
function skipPause() {
  const later = performance.now() + 11_000;
  vi.spyOn(performance, "now").mockReturnValue(later);
}

test("only mapped roles count, from the realm and the listed clients, and handlers get the claims", async () => {
  await open();
  const token = await provider.accessToken("staff");
  const { auth, subject } = await caller(token);
  expect(await describeCaller(auth)).toMatchObject({ subject: "staff", roles: ["moderator"] });
  expect(subject.token).toMatchObject({ token, subject: "staff", claims: { groups: ["/staff"] } });
  expect([
    subject.token!.inGroup("/staff"),
    subject.token!.hasPermission("reports.clear"),
    subject.token!.hasRole("admin"),
  ]).toEqual([true, true, false]);
  expect(await rolesOf(await provider.accessToken("chief"))).toEqual(["admin"]);
  expect(await rolesOf(await provider.accessToken("outsider"))).toEqual([]);
});

test("an email claim never links to an account, and grants and deactivation reach a token at once", async () => {
  await open();
  const boss = await person("boss", "admin");
  const token = await provider.accessToken("staff");
  const { id, label } = (await caller(token)).subject;
  expect([id === boss.id, label]).toEqual([false, "boss@example.com (SSO)"]);
  await grantRole(operator, { id, role: "client", site: "shop" });
  expect(await rolesOf(token)).toEqual(["client", "moderator"]);
  await deactivateUser(operator, { id });
  await expect(caller(token)).rejects.toMatchObject({ status: 401, code: "invalid_token" });
});

test("first requests at once make one user, and later ones write nothing", async () => {
  await open();
  const token = await provider.accessToken("staff");
  await Promise.all([1, 2, 3].map(() => caller(token)));
  expect([
    await db().user.count(),
    await db().auditEvent.count({ where: { action: "user.create" } }),
  ]).toEqual([1, 1]);
  const write = vi.spyOn(driverSlot.get(), "write");
  await caller(token);
  await caller(await provider.sign({ sub: "staff" }));
  expect(write).not.toHaveBeenCalled();
});

test("a token's user leaves the way to the first admin open, unless they are one", async () => {
  await open();
  await caller(await provider.accessToken("staff"));
  expect(await hasUsers()).toBe(false);
  await caller(await provider.accessToken("chief"));
  expect(await hasUsers()).toBe(true);
});

test("oddly shaped claims grant nothing and crash nothing", async () => {
  await open();
  const odd = [
    { realm_access: null, resource_access: 7, groups: "staff" },
    { realm_access: { roles: "chiefs" }, resource_access: { doorward: ["chiefs"] } },
    { realm_access: { roles: [["chiefs"], null, "constructor", "__proto__", "odd"] } },
    { roles: ["chiefs"], email: { a: 1 }, name: "a\0b", preferred_username: "x".repeat(5000) },
  ];
  for (const [n, claims] of odd.entries())
    expect(await rolesOf(await provider.sign({ sub: `odd${n}`, ...claims }))).toEqual([]);
});

test("a token that is at fault gets a 401", async () => {
  await open({ DOORWARD_OIDC_LEEWAY: "30" });
  const now = Math.floor(Date.now() / 1000);
  const faults = [
    { exp: now - 45 },
    { aud: "other" },
    { iss: "https://other.example" },
    { typ: "ID" },
    { sub: 7 },
    { sub: "a\0b" },
    { sub: "x".repeat(300) },
  ];
  for (const token of ["rubbish", ...(await Promise.all(faults.map((claims) => provider.sign(claims))))])
    await expect(caller(token)).rejects.toMatchObject({ status: 401, code: "invalid_token" });

  const good = await provider.sign({ exp: now - 1, aud: ["other", "doorward"] });
  const authorization = `Bearer ${good}`;
  expect(await outcomeOf(authenticate({ authorization }, { audiences: ["other"] }))).toBe("done");
  expect(await outcomeOf(authenticate({ authorization }, { audiences: ["third"] }))).toBe("invalid_token");
  expect(await outcomeOf(authenticate({ "x-doorward-key": good }))).toBe("invalid_token");
  expect(await outcomeOf(authenticate({}))).toBe("unauthorized");
});

test("with no provider set up, a token is refused", async () => {
  await openDoorward();
  expect(await outcomeOf(caller(await provider.accessToken("chief")))).toBe("invalid_token");
});

test("a rotation is followed, and in an outage known keys serve on while a new one gets a 503", async () => {
  await open();
  const key = await createKey(operator, { name: "key", role: "client" });
  const first = await provider.accessToken("staff");
  await caller(first);
  provider.rotateKeys({ withdraw: true });
  const second = await provider.accessToken("staff");
  skipPause();
  expect([await outcomeOf(caller(second)), await outcomeOf(caller(first))]).toEqual([
    "done",
    "invalid_token",
  ]);

  provider.rotateKeys();
  const third = await provider.accessToken("staff");
  await provider.stop();
  skipPause();
  expect([await outcomeOf(caller(second)), await outcomeOf(caller(key))]).toEqual(["done", "done"]);
  await expect(caller(third)).rejects.toMatchObject({ status: 503, code: "jwks_fetch_failed" });
  expect(currentWarnings()).toMatchObject([{ part: "identity provider" }]);
  await provider.restart();
  skipPause();
  expect(await outcomeOf(caller(third))).toBe("done");
  expect(currentWarnings()).toEqual([]);
});

test.each([
  ["discovery_metadata_fetch_failed", undefined, undefined],
  ["discovery_metadata_invalid", "<html>", undefined],
  ["jwks_fetch_failed", '{"issuer":"x","jwks_uri":"/keys"}', undefined],
  ["jwks_parse_failed", '{"issuer":"x","jwks_uri":"/keys"}', '{"keys":7}'],
])("a provider at fault gives 503 %s", async (code, discovery, keys) => {
  const broken = await startLoopbackServer(({ url }, response) => {
    const body = url === "/keys" ? keys : discovery;
    response.writeHead(body === undefined ? 500 : 200).end(body);
  });
  onTestFinished(broken.stop);
  await open({ DOORWARD_OIDC_DISCOVERY_URL: broken.url });
  await expect(caller(await provider.accessToken("staff"))).rejects.toMatchObject({ status: 503, code });
});

test("a sign-on takes roles from the access token, or from the ID token when that is all there is", async () => {
  await open();
  const chief = await provider.accessToken("chief");
  const session = await sessionAfter({ sub: "chief" }, chief);
  expect(session.providerRoles).toEqual(["admin"]);
  expect(Math.round((session.expiresAt.getTime() - session.createdAt.getTime()) / 3_600_000)).toBe(8);
  expect((await sessionAfter({ sub: "other" }, chief)).providerRoles).toEqual([]);
  expect(
    (await sessionAfter({ sub: "other", realm_access: { roles: ["mods"] } }, "opaque")).providerRoles,
  ).toEqual(["moderator"]);
});

test("an ID, logout or bound token is no Bearer token, while a proxy and a sign-on may hand on theirs", async () => {
  await open();
  const roles = { realm_access: { roles: ["mods"] } };
  const [id, bound, logout] = await Promise.all(
    [
      { nonce: "n" },
      { cnf: { jkt: "t" } },
      { events: { "http://schemas.openid.net/event/backchannel-logout": {} } },
    ].map((claims) => provider.sign({ ...roles, ...claims })),
  );
  for (const token of [id, bound, logout])
    await expect(caller(token!)).rejects.toMatchObject({ status: 401 });
  expect(await outcomeOf(authenticate({ "x-forwarded-access-token": id }))).toBe("done");
  expect(await forwardedSignIn(new Headers({ "x-forwarded-access-token": id! }), NO_ORIGIN)).not.toBeNull();
  expect((await sessionAfter({ sub: "subject" }, id!)).providerRoles).toEqual(["moderator"]);
});

test("settings name the claims that hold roles, for a token and for a sign-on, and admit ID tokens", async () => {
  await open({
    DOORWARD_OIDC_ROLE_CLAIMS: "cognito:groups, https://example.com/roles",
    DOORWARD_OIDC_ACCEPT_ID_TOKENS: "true",
  });
  const claims = { "https://example.com/roles": ["mods"], realm_access: { roles: ["chiefs"] }, at_hash: "h" };
  expect(await rolesOf(await provider.sign(claims))).toEqual(["moderator"]);
  expect((await sessionAfter({ sub: "a", "cognito:groups": ["chiefs"] }, "opaque")).providerRoles).toEqual([
    "admin",
  ]);
});
