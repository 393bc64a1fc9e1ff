import { createGuards, guardOf } from "doorward/next";
import { createTokenGuard, createUserContext, TokenError, type UserContext } from "doorward/oidc";
import { createAuthorizer, definePolicy, deny, memoryStore } from "doorward/policy";
import { expect, test, vi } from "vitest";
import { call } from "../next/guards";

const verified = { claims: {}, subject: "s", issuer: "i", token: "t" };
const guard = createTokenGuard({ verifier: { verify: () => Promise.resolve(verified) } });
const order = definePolicy<object>("order").rule("refund", () => deny("too_large", { most: 5n }));

test("a denial inside guard.route is a 403 with its reasons, and other errors are not swallowed", async () => {
  const route = guard.route(async () =>
    Response.json(await createAuthorizer([order], {}).authorize("order.refund")),
  );
  const response = await call(route);
  expect([response.status, await response.json()]).toMatchObject([
    403,
    { error: "forbidden", reasons: [{ code: "too_large", details: { most: "5" } }] },
  ]);
  expect(guardOf(route)).toEqual({ kind: "route", access: "token" });
  await expect(call(guard.route(() => Promise.reject(new Error("bug"))))).rejects.toThrow("bug");
});

test.each([
  ["unauthorized", 401, 'Bearer realm="api"'],
  ["invalid_token", 401, 'Bearer realm="api", error="invalid_token", error_description="No."'],
  ["jwks_fetch_failed", 503, null],
] as const)("the token error %s inside a wrapper is a %i", async (code, status, challenge) => {
  const fail = () => Promise.reject(new TokenError(code, "No."));
  const { publicRoute, publicAction } = createGuards({ authorizer: fail });
  for (const response of [await call(publicRoute({}, () => 1)), await call(guard.route(fail))]) {
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([status, challenge]);
    expect(await response.json()).toEqual({ error: code, message: "No." });
  }
  expect(await publicAction({}, () => 1)()).toEqual({ ok: false, error: code, message: "No." });
});

test("a cached rule runs once for a user context, and again when anything in it differs", async () => {
  const body = vi.fn(({ who }: { who: UserContext<unknown> }) => who.inGroup("staff"));
  const report = definePolicy<{ who: UserContext<unknown> }>("report").rule("read", body, {
    cache: { ttlMs: 60_000 },
  });
  const store = memoryStore();
  const ask = async (claims = {}, options = {}) => {
    const who = createUserContext(
      { sub: "a", groups: ["staff"], ...claims },
      { userRoles: ["x"], ...options },
    );
    return (await createAuthorizer([report], { who }, { store }).decide("report.read")).allowed;
  };
  expect([await ask(), await ask({ exp: 5 }), body.mock.calls.length]).toEqual([true, true, 1]);
  expect(await ask({ groups: [] })).toBe(false);
  await ask({ sub: "b" });
  await ask({ realm_access: { roles: ["r"] } });
  await ask({}, { user: { id: 1 } });
  await ask({}, { userRoles: ["y"] });
  await ask({}, { permissionsOf: () => ["p"] });
  expect(body).toHaveBeenCalledTimes(7);
});
