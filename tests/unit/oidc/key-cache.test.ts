import { createTokenVerifier } from "doorward/oidc";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { startOidcProvider, type OidcProvider } from "../../support/oidc-provider.ts";

let provider: OidcProvider;
let verify: ReturnType<typeof createTokenVerifier>["verify"];

beforeEach(async () => {
  provider = await startOidcProvider({ accounts: { staff: {} } });
  ({ verify } = createTokenVerifier({ discoveryUrl: provider.discoveryUrl, audience: "doorward" }));
  vi.useFakeTimers({ toFake: ["performance"] });
});

afterEach(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  await provider.stop();
});

const pass = (seconds: number) => vi.advanceTimersByTime(seconds * 1000);
const keyFetches = () => provider.requests.filter((path) => path === "/jwks").length;
const outcome = (token: string) =>
  verify(token).then(
    () => "valid",
    (error) => error.code,
  );

test("nothing is fetched before the first token, and 50 at once share one fetch", async () => {
  const token = await provider.accessToken("staff");
  expect(provider.requests).toEqual([]);
  await Promise.all(Array.from({ length: 50 }, () => verify(token)));
  pass(599);
  await verify(token);
  expect(provider.requests).toEqual(["/.well-known/openid-configuration", "/jwks"]);
});

test("a new key is picked up, and the old one works while it is published", async () => {
  const old = await provider.accessToken("staff");
  await verify(old);
  provider.rotateKeys();
  pass(10);
  expect(await outcome(await provider.accessToken("staff"))).toBe("valid");
  expect(await outcome(old)).toBe("valid");
  expect(keyFetches()).toBe(2);
});

test("tokens that name no key survive a rotation too", async () => {
  const old = await provider.sign({}, { kid: undefined });
  await verify(old);
  provider.rotateKeys();
  pass(10);
  expect(await outcome(await provider.sign({}, { kid: undefined }))).toBe("valid");
  expect(await outcome(old)).toBe("valid");
});

test("a withdrawn key stops working as soon as the cache is old", async () => {
  const old = await provider.accessToken("staff");
  await verify(old);
  provider.rotateKeys({ withdraw: true });
  pass(600);
  expect(await outcome(old)).toBe("invalid_token");
});

test("tokens with made-up key ids cause one fetch per interval", async () => {
  for (const expected of [1, 2]) {
    for (let index = 0; index < 10; index++) {
      expect(await outcome(await provider.sign({}, { kid: `made-up-${index}` }))).toBe("invalid_token");
    }
    expect(keyFetches()).toBe(expected);
    pass(10);
  }
});

test("a provider that is down from the start is asked once per interval, until it is back", async () => {
  const token = await provider.accessToken("staff");
  await provider.stop();
  const fetches = vi.spyOn(globalThis, "fetch");
  for (let index = 0; index < 10; index++)
    expect(await outcome(token)).toBe("discovery_metadata_fetch_failed");
  expect(fetches).toHaveBeenCalledTimes(1);

  await provider.restart();
  pass(10);
  expect(await outcome(token)).toBe("valid");
});

test("in an outage known keys serve on however old, and an unknown one is a 503", async () => {
  const old = await provider.accessToken("staff");
  await verify(old);
  await provider.stop();
  provider.rotateKeys();
  const rotated = await provider.accessToken("staff");

  pass(86_400);
  expect(await outcome(old)).toBe("valid");
  pass(10);
  expect(await outcome(old)).toBe("valid");
  await expect(verify(rotated)).rejects.toMatchObject({ code: "jwks_fetch_failed", status: 503 });
  expect(await outcome(`${old.slice(0, -8)}AAAAAAAA`)).toBe("invalid_token");

  await provider.restart();
  pass(10);
  expect(await outcome(rotated)).toBe("valid");
});
