import { createTokenGuard, createTokenVerifier } from "doorward/oidc";
import { afterAll, expect, test } from "vitest";
import { startOidcProvider } from "../../support/oidc-provider.ts";

const provider = await startOidcProvider({ accounts: {} });
afterAll(provider.stop);

const options = { discoveryUrl: provider.discoveryUrl, audience: "doorward" };
const verifier = createTokenVerifier(options);
const { proxy } = createTokenGuard({ verifier, forwardedAccessToken: true });
const statusOf = async (headers) =>
  (await proxy(new Request("http://localhost/", { headers })))?.status ?? 200;
const events = { "http://schemas.openid.net/event/backchannel-logout": {} };

test.each([
  ["an ID token with a nonce", { nonce: "n" }, {}, 401, 200],
  ["an ID token with the access token's hash", { at_hash: "h", scope: "openid" }, {}, 401, 200],
  ["an ID token with the code's hash", { c_hash: "h" }, {}, 401, 200],
  ["Cognito's ID token", { token_use: "id" }, {}, 401, 200],
  ["an ID token by its header", {}, { typ: "id_token+jwt" }, 401, 200],
  ["Keycloak's ID token", { typ: "ID" }, {}, 401, 401],
  ["a logout token by its event", { events }, {}, 401, 401],
  ["a logout token by its header", {}, { typ: "application/Logout+JWT" }, 401, 401],
  ["a DPoP-bound token", { cnf: { jkt: "t" } }, { typ: "at+jwt" }, 401, 200],
  ["a token bound to a certificate", { cnf: { "x5t#S256": "t" } }, {}, 401, 200],
  ["an access token with a nonce, from an older Keycloak", { typ: "Bearer", nonce: "n" }, {}, 200, 200],
  ["an access token with a nonce and scopes", { scp: "read", nonce: "n" }, {}, 200, 200],
  ["an access token by its header", { nonce: "n" }, { typ: "at+jwt" }, 200, 200],
  ["Cognito's access token", { aud: undefined, token_use: "access", client_id: "doorward" }, {}, 200, 200],
  ["Cognito's for another client", { aud: undefined, token_use: "access", client_id: "shop" }, {}, 401, 401],
  ["Cognito's for another API", { aud: "shop", token_use: "access", client_id: "doorward" }, {}, 401, 401],
  ["another provider's with no audience", { aud: undefined, client_id: "doorward" }, {}, 401, 401],
])("%s, as Bearer and from a proxy", async (_name, claims, header, asBearer, forwarded) => {
  const token = await provider.sign(claims, header);
  expect([
    await statusOf({ authorization: `Bearer ${token}` }),
    await statusOf({ "x-forwarded-access-token": token }),
  ]).toEqual([asBearer, forwarded]);
});

test("acceptIdTokens admits ID tokens and nothing else", async () => {
  const { verify } = createTokenVerifier({ ...options, acceptIdTokens: true });
  await expect(verify(await provider.sign({ at_hash: "h" }))).resolves.toMatchObject({ subject: "subject" });
  await expect(verify(await provider.sign({ events }))).rejects.toThrow("not an access token");
  await expect(verify(await provider.sign({ cnf: { jkt: "t" } }))).rejects.toThrow("bound to a key");
});
