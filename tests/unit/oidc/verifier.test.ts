import { createTokenVerifier, type TokenVerifierOptions } from "doorward/oidc";
import { generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { afterAll, describe, expect, test } from "vitest";
import { startOidcProvider } from "../../support/oidc-provider.ts";

const provider = await startOidcProvider({
  accounts: { staff: { realm_access: { roles: ["moderators"] } } },
});
afterAll(provider.stop);

const verifier = (options: Partial<TokenVerifierOptions> = {}) =>
  createTokenVerifier({ discoveryUrl: provider.discoveryUrl, audience: "doorward", ...options });
const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;
const goodClaims = { iss: provider.issuer, aud: "doorward", sub: "staff", exp: inSeconds(3600) };
const invalid = { code: "invalid_token", status: 401 };

test("a token from the provider gives its claims, subject and issuer", async () => {
  const token = await provider.accessToken("staff");
  expect(await verifier().verify(token)).toMatchObject({
    subject: "staff",
    issuer: provider.issuer,
    token,
    claims: { typ: "Bearer", realm_access: { roles: ["moderators"] } },
  });
});

test.each([undefined, ""])("no token (%j) is unauthorized", async (token) => {
  await expect(verifier().verify(token)).rejects.toMatchObject({ code: "unauthorized", status: 401 });
});

describe("claims", () => {
  test.each([
    ["another issuer", { iss: "https://id.example.com" }],
    ["no issuer", { iss: undefined }],
    ["another audience", { aud: "shop" }],
    ["a list of other audiences", { aud: ["shop", "account"] }],
    ["no audience", { aud: undefined }],
    ["an expiry beyond the leeway", { exp: inSeconds(-90) }],
    ["no expiry", { exp: undefined }],
    ["a start in the future", { nbf: inSeconds(3600) }],
    ["no subject", { sub: undefined }],
    ["an empty subject", { sub: "" }],
    ["a subject that is not a string", { sub: 7 }],
    ["the type of an ID token", { typ: "ID" }],
    ["the type of a refresh token", { typ: "Refresh" }],
  ])("a token with %s is invalid", async (_name, claims) => {
    await expect(verifier().verify(await provider.sign(claims))).rejects.toMatchObject(invalid);
  });

  test("the leeway is 60 seconds unless set", async () => {
    const token = await provider.sign({ exp: inSeconds(-2) });
    await expect(verifier().verify(token)).resolves.toMatchObject({ token });
    await expect(verifier({ leewaySeconds: 0 }).verify(token)).rejects.toThrow("expired");
  });

  test("one audience in common is enough", async () => {
    const token = await provider.sign({ aud: ["account", "shop"] });
    await expect(verifier({ audience: ["doorward", "shop"] }).verify(token)).resolves.toMatchObject({
      token,
    });
  });

  test("further audiences are all required, and do not replace the verifier's", async () => {
    const { verify } = verifier();
    const token = await provider.sign({ aud: ["doorward", "shop"] });
    await expect(verify(token, { audiences: ["shop"] })).resolves.toMatchObject({ token });
    await expect(verify(token, { audiences: ["shop", "billing"] })).rejects.toMatchObject(invalid);
    const shopOnly = await provider.accessToken("staff", { audience: "shop" });
    await expect(verify(shopOnly, { audiences: ["shop"] })).rejects.toMatchObject(invalid);
  });

  test("a stated issuer replaces the discovered one", async () => {
    const issuer = "https://id.example.com";
    const { verify } = verifier({ issuer });
    await expect(verify(await provider.sign({ iss: issuer }))).resolves.toMatchObject({ issuer });
    await expect(verify(await provider.sign({}))).rejects.toMatchObject(invalid);
  });
});

describe("signatures", () => {
  test("changed claims are invalid", async () => {
    const [header, , signature] = (await provider.sign({})).split(".");
    const [, payload] = (await provider.sign({ sub: "admin" })).split(".");
    await expect(verifier().verify(`${header}.${payload}.${signature}`)).rejects.toMatchObject(invalid);
  });

  test("a stranger's key is invalid, named or not", async () => {
    const { privateKey } = await generateKeyPair("RS256");
    for (const kid of [undefined, "stranger"]) {
      const token = await new SignJWT(goodClaims).setProtectedHeader({ alg: "RS256", kid }).sign(privateKey);
      await expect(verifier().verify(token)).rejects.toMatchObject(invalid);
    }
  });

  test("unsigned, symmetric and malformed tokens are invalid without a word to the provider", async () => {
    const before = provider.requests.length;
    const symmetric = await new SignJWT(goodClaims)
      .setProtectedHeader({ alg: "HS256" })
      .sign(new Uint8Array(32));
    const fiveParts = `${await provider.sign({})}.a.b`;
    for (const token of [new UnsecuredJWT(goodClaims).encode(), symmetric, fiveParts, "key", "a.b.c", ".."]) {
      await expect(verifier().verify(token)).rejects.toMatchObject(invalid);
    }
    expect(provider.requests).toHaveLength(before);
  });

  test.each([{ crit: ["unknown"], unknown: 1 }, { crit: 7 }, { kid: {} }, { b64: false, crit: ["b64"] }])(
    "the odd header %j is the caller's fault, not the provider's",
    async (fields) => {
      const header = Buffer.from(JSON.stringify({ alg: "RS256", ...fields })).toString("base64url");
      const token = (await provider.sign({})).replace(/^[^.]+/, header);
      await expect(verifier().verify(token)).rejects.toMatchObject(invalid);
    },
  );
});

describe("options", () => {
  test.each([
    { discoveryUrl: "http://id.example.com/" },
    { discoveryUrl: "http://127.0.0.1.example.com/" },
    { discoveryUrl: "http://localhost@example.com/" },
    { discoveryUrl: "id.example.com" },
    { audience: undefined },
    { audience: "" },
    { audience: [] },
    { issuer: "" },
    { leewaySeconds: NaN },
    { refetchIntervalSeconds: -1 },
  ])("%j is refused at once", (options) => {
    expect(() => verifier(options)).toThrow(Object.keys(options)[0]);
  });

  test.each(["https://id.example.com/", "http://localhost:8080/", "http://[::1]/"])(
    "%s is accepted",
    (url) => {
      expect(() => verifier({ discoveryUrl: url })).not.toThrow();
    },
  );
});
