import { createTokenVerifier, createUserContext } from "doorward/oidc";
import { decodeJwt } from "jose";
import { afterAll, expect, test } from "vitest";
import { startOidcProvider } from "../../support/oidc-provider.ts";

const redirectUri = "http://localhost/api/auth/callback/oidc";
const staff = {
  email: "staff@example.com",
  groups: ["/staff"],
  resource_access: { doorward: { roles: ["moderators"] } },
};
const provider = await startOidcProvider({
  accounts: { staff },
  client: { id: "doorward", secret: "secret", redirectUris: [redirectUri] },
});
afterAll(provider.stop);

/** Follows the provider's redirects with its cookies, up to a page or the way out to the application. */
async function browse(cookies: Map<string, string>, url: URL, body?: URLSearchParams): Promise<URL> {
  const headers = { cookie: [...cookies.values()].join("; ") };
  const response = await fetch(url, {
    method: body === undefined ? "GET" : "POST",
    body,
    headers,
    redirect: "manual",
  });
  for (const cookie of response.headers.getSetCookie())
    cookies.set(cookie.split("=")[0]!, cookie.split(";")[0]!);
  const location = response.headers.get("location");
  if (location === null) return url;
  const next = new URL(location, url);
  return next.origin === provider.issuer ? browse(cookies, next) : next;
}

test("a sign-in through the login form gives an access token that verifies, and an ID token that does not", async () => {
  const cookies = new Map<string, string>();
  const query = {
    client_id: "doorward",
    response_type: "code",
    scope: "openid email",
    redirect_uri: redirectUri,
  };
  const login = await browse(cookies, new URL(`${provider.issuer}/auth?${new URLSearchParams(query)}`));
  expect(await browse(cookies, login, new URLSearchParams({ username: "nobody" }))).toEqual(login);
  const callback = await browse(cookies, login, new URLSearchParams({ username: "staff" }));

  const response = await fetch(`${provider.issuer}/token`, {
    method: "POST",
    headers: { authorization: `Basic ${btoa("doorward:secret")}` },
    body: new URLSearchParams({
      grant_type: "authorization_code",
      code: callback.searchParams.get("code")!,
      redirect_uri: redirectUri,
    }),
  });
  const tokens = await response.json();

  const { verify } = createTokenVerifier({ discoveryUrl: provider.discoveryUrl, audience: "doorward" });
  const { claims } = await verify(tokens.access_token);
  const options = { roleMap: { moderators: "moderator" }, resourceClients: ["doorward"] };
  expect(createUserContext(claims, options).roles).toEqual(["moderator"]);
  expect(decodeJwt(tokens.id_token)).toMatchObject({ ...staff, sub: "staff", aud: "doorward" });
  await expect(verify(tokens.id_token)).rejects.toThrow("not an access token");
});
