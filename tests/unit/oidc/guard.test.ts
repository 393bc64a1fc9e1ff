import {
  bearerChallenge,
  bearerToken,
  createTokenGuard,
  createTokenVerifier,
  isTokenError,
} from "doorward/oidc";
import { afterAll, describe, expect, test, vi } from "vitest";
import { startOidcProvider } from "../../support/oidc-provider.ts";

const provider = await startOidcProvider({ accounts: { staff: {} } });
afterAll(provider.stop);

const verifier = createTokenVerifier({ discoveryUrl: provider.discoveryUrl, audience: "doorward" });
const guard = createTokenGuard({ verifier, realm: "shop", skipPaths: ["/health", "/public/*"] });
const token = await provider.accessToken("staff");
const signedIn = { authorization: `Bearer ${token}` };
const request = (path: string, headers = {}) => new Request(`https://shop.example.com${path}`, { headers });

describe("proxy", () => {
  test("lets a valid token through", async () => {
    expect(await guard.proxy(request("/orders", signedIn))).toBeUndefined();
  });

  test.each([
    ["unauthorized", {}, 'Bearer realm="shop"'],
    [
      "invalid_token",
      { authorization: "Bearer rubbish" },
      'Bearer realm="shop", error="invalid_token", error_description="The token is not a JWT."',
    ],
  ])("answers 401 %s with a challenge", async (error, headers, challenge) => {
    const response = (await guard.proxy(request("/orders", headers)))!;
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([401, challenge]);
    expect(await response.json()).toEqual({ error, message: expect.any(String) });
  });

  test("answers 503 with no challenge when the provider is at fault", async () => {
    const lost = createTokenVerifier({ discoveryUrl: `${provider.issuer}/missing`, audience: "doorward" });
    const response = (await createTokenGuard({ verifier: lost }).proxy(request("/orders", signedIn)))!;
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([503, null]);
    expect(await response.json()).toMatchObject({ error: "discovery_metadata_fetch_failed" });
  });

  test("takes a forwarded token only when told to", async () => {
    const forwarded = request("/orders", { "x-forwarded-access-token": token });
    expect((await guard.proxy(forwarded))?.status).toBe(401);
    expect(await createTokenGuard({ verifier, forwardedAccessToken: true }).proxy(forwarded)).toBeUndefined();
  });

  test.each(["/health", "/health?full=1", "/public", "/public/a/b"])("skips %s", async (path) => {
    expect(await guard.proxy(request(path))).toBeUndefined();
  });

  test.each(["/health/db", "/publicity", "/public/../orders", "/public/..%2Forders", "/public/..;/orders"])(
    "does not skip %s",
    async (path) => {
      expect((await guard.proxy(request(path)))?.status).toBe(401);
    },
  );

  test.each(["health", "/public*", "/*/open"])("refuses the skip path %s", (path) => {
    expect(() => createTokenGuard({ verifier, skipPaths: [path] })).toThrow(path);
  });
});

describe("route", () => {
  test("hands the token and the route's context to the handler", async () => {
    const route = guard.route((_request, { subject }, context) => Response.json({ subject, context }));
    const response = await route(request("/orders", signedIn), { id: 1 });
    expect(await response.json()).toEqual({ subject: "staff", context: { id: 1 } });
  });

  test("never runs the handler without a token, even on a skipped path, or without its audiences", async () => {
    const handler = vi.fn(() => new Response());
    expect((await guard.route(handler)(request("/health"), {})).status).toBe(401);
    expect((await guard.route(handler, { audiences: ["billing"] })(request("/", signedIn), {})).status).toBe(
      401,
    );
    expect(handler).not.toHaveBeenCalled();
  });
});

test.each<[Record<string, string>, string | undefined]>([
  [{ authorization: "bearer   one" }, "one"],
  [{ authorization: "Bearer" }, undefined],
  [{ authorization: "Bearerone" }, undefined],
  [{ "x-forwarded-access-token": "two" }, "two"],
  [{ authorization: "Bearer one", "x-forwarded-access-token": "two" }, "one"],
  [{ authorization: "Basic one", "x-forwarded-access-token": "two" }, undefined],
])("the token in %j is %s", (headers, expected) => {
  expect(bearerToken(new Headers(headers), { forwardedAccessToken: true })).toBe(expected);
});

test.each(['a", error="b', "a\\", "a\r\nSet-Cookie: b", "ü\u2028😀\0"])(
  "%j stays inside its quotes",
  (value) => {
    expect(bearerChallenge({ realm: value, error: value, description: value })).toMatch(
      /^Bearer realm="[ !#-[\]-~]*", error="[ !#-[\]-~]*", error_description="[ !#-[\]-~]*"$/,
    );
  },
);

test("a TokenError from another bundle is recognized, and a look-alike is not", async () => {
  vi.resetModules();
  const other = await import("doorward/oidc");
  expect(other.isTokenError).not.toBe(isTokenError);
  const error = new other.TokenError("unauthorized", "No token.");
  expect([error, { ...error }, null].map(isTokenError)).toEqual([true, false, false]);
});
