import { createTokenVerifier, type TokenVerifierOptions } from "doorward/oidc";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import type { ServerResponse } from "node:http";
import { afterAll, afterEach, beforeEach, expect, test, vi } from "vitest";
import { providerUrl } from "@/lib/kit/oidc/provider-url.ts";
import { startLoopbackServer } from "../../support/loopback-server.ts";

type Reply = (response: ServerResponse) => unknown;

let routes: Record<string, Reply>;
const server = await startLoopbackServer((request, response) => routes[request.url!]!(response));
afterAll(server.stop);

const { privateKey, publicKey } = await generateKeyPair("ES256");
const key = await exportJWK(publicKey);
const token = await new SignJWT({ iss: server.url, aud: "doorward", sub: "staff" })
  .setProtectedHeader({ alg: "ES256" })
  .setExpirationTime("1h")
  .sign(privateKey);

const json =
  (body: unknown): Reply =>
  (response) =>
    response.end(JSON.stringify(body));
const status =
  (code: number): Reply =>
  (response) =>
    response.writeHead(code).end();
const redirect =
  (location: string): Reply =>
  (response) =>
    response.writeHead(302, { location }).end();
const discovery = (jwksUri: string) => json({ issuer: server.url, jwks_uri: jwksUri });
const verifier = (options: Partial<TokenVerifierOptions> = {}) =>
  createTokenVerifier({ discoveryUrl: `${server.url}/discovery`, audience: "doorward", ...options });

let fetched: string[];
beforeEach(() => {
  routes = { "/discovery": discovery(`${server.url}/keys`), "/keys": json({ keys: [key] }) };
  // Should a guard break, the request still goes nowhere but to this test's server.
  const realFetch = fetch;
  fetched = [];
  vi.stubGlobal("fetch", (url: URL, init: RequestInit) => {
    fetched.push(url.origin);
    return url.origin === server.url ? realFetch(url, init) : Promise.reject(new Error("another host"));
  });
});
afterEach(() => vi.unstubAllGlobals());

test.each<[string, string, string, Reply]>([
  ["/discovery", "a 500", "discovery_metadata_fetch_failed", status(500)],
  ["/discovery", "a redirect loop", "discovery_metadata_fetch_failed", redirect("/discovery")],
  ["/discovery", "a redirect to http", "discovery_metadata_fetch_failed", redirect("http://id.invalid/")],
  ["/discovery", "HTML", "discovery_metadata_invalid", (response) => response.end("<html>")],
  ["/discovery", "null", "discovery_metadata_invalid", json(null)],
  ["/discovery", "no issuer", "discovery_metadata_invalid", json({ jwks_uri: `${server.url}/keys` })],
  ["/discovery", "no jwks_uri", "discovery_metadata_invalid", json({ issuer: server.url })],
  ["/discovery", "keys on http", "discovery_metadata_invalid", discovery("http://id.invalid/keys")],
  ["/keys", "a 404", "jwks_fetch_failed", status(404)],
  ["/keys", "a redirect to http", "jwks_fetch_failed", redirect("http://id.invalid/keys")],
  ["/keys", "2 MB", "jwks_fetch_failed", json({ keys: [key], padding: "x".repeat(2 ** 21) })],
  ["/keys", "HTML", "jwks_parse_failed", (response) => response.end("<html>")],
  ["/keys", "no list", "jwks_parse_failed", json({ keys: "none" })],
  ["/keys", "a broken key", "jwks_parse_failed", json({ keys: [{ ...key, x: "AA" }] })],
])("%s answering with %s is a 503 %s", async (path, _name, code, reply) => {
  routes[path] = reply;
  await expect(verifier().verify(token)).rejects.toMatchObject({ code, status: 503 });
  expect(new Set(fetched)).toEqual(new Set([server.url]));
});

test.each<[string, Reply]>([
  ["before its headers", () => {}],
  ["in its body", (response) => response.write("{")],
])("a provider that hangs %s is given up on", async (_name, reply) => {
  routes["/discovery"] = reply;
  await expect(verifier({ timeoutMs: 100 }).verify(token)).rejects.toMatchObject({
    code: "discovery_metadata_fetch_failed",
  });
});

test("a redirect that stays on loopback is followed", async () => {
  routes["/moved"] = routes["/keys"]!;
  routes["/keys"] = redirect("/moved");
  await expect(verifier().verify(token)).resolves.toMatchObject({ subject: "staff" });
});

test("keys that have moved are found again through discovery", async () => {
  const { verify } = verifier({ refetchIntervalSeconds: 0 });
  routes["/moved"] = routes["/keys"]!;
  routes["/keys"] = status(404);
  await expect(verify(token)).rejects.toMatchObject({ code: "jwks_fetch_failed" });
  routes["/discovery"] = discovery(`${server.url}/moved`);
  await expect(verify(token)).resolves.toMatchObject({ subject: "staff" });
});

test("a provider on https cannot lead to plain http, even on loopback", () => {
  const from = new URL("https://id.example.com/");
  expect(providerUrl(`${server.url}/keys`, from)).toBeUndefined();
  expect(providerUrl("/keys", from)?.href).toBe("https://id.example.com/keys");
});
