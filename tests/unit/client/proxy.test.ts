import { createClient, type AddressSource } from "doorward/client";
import { describe, expect, test } from "vitest";
import { connect, json } from "./scripted-server.ts";

const address = { proxies: 1 };
const visit = (headers = {}) =>
  new Request("https://blog.example.com/", {
    headers: { "x-forwarded-for": "198.51.100.1, 203.0.113.7", ...headers },
  });

describe("the visitor's address", () => {
  const read = (address: AddressSource | undefined, headers: Record<string, string>) =>
    createClient({
      url: "https://doorward.example.com",
      key: "key",
      onFailure: "open",
      address,
    }).visitorAddress(new Headers(headers));

  test.each([
    [1, "198.51.100.1, 203.0.113.7", "203.0.113.7"],
    [2, "198.51.100.1,203.0.113.7, 10.0.0.1", "203.0.113.7"],
    [1, "203.0.113.7:50001", "203.0.113.7"],
    [1, "[2001:db8::1]:443", "2001:db8::1"],
    [1, "::ffff:192.0.2.1", "::ffff:192.0.2.1"],
    [2, "203.0.113.7", undefined],
    [1, "198.51.100.1, unknown", undefined],
    [1, "198.51.100.1,", undefined],
    [1, "203.0.113.256", undefined],
    [1, "203.0.113.0/24", undefined],
    [1, "1::2::3", undefined],
    [1, "::1]/[", undefined],
  ])("behind %i proxies, %j gives %s", (proxies, header, expected) => {
    expect(read({ proxies }, { "x-forwarded-for": header })).toBe(expected);
  });

  test("a platform's header is the only one read, and must hold one address", () => {
    const source = { header: "CF-Connecting-IP" };
    const forged = { "x-forwarded-for": "198.51.100.1" };
    expect(read(source, { ...forged, "cf-connecting-ip": "203.0.113.7" })).toBe("203.0.113.7");
    expect(read(source, forged)).toBeUndefined();
    expect(read(source, { "cf-connecting-ip": "198.51.100.1, 203.0.113.7" })).toBeUndefined();
  });

  test("with no stated source no header is believed", () => {
    expect(() => read(undefined, { "x-forwarded-for": "203.0.113.7" })).toThrow("address option");
  });
});

describe("proxy", () => {
  test("lets a free visitor through, and counts nothing", async () => {
    const { client, received } = await connect(json({ blocked: false }), { address });
    expect(await client.proxy(visit())).toBeUndefined();
    expect(received.map(({ line }) => line)).toEqual(["GET /api/v1/check?ip=203.0.113.7"]);
  });

  test("answers a blocked visitor with a 403 that links to the appeal form", async () => {
    const options = { address, site: "blog", publicUrl: "https://doorward.example.com" };
    const { client } = await connect(json({ blocked: true }), options);
    const appealUrl = "https://doorward.example.com/appeal?site=blog";

    const page = (await client.proxy(visit({ accept: "text/html" })))!;
    expect([page.status, page.headers.get("cache-control")]).toEqual([403, "no-store"]);
    expect(await page.text()).toContain(`href="${appealUrl}"`);

    const api = (await client.proxy(visit()))!;
    expect([api.status, await api.json()]).toEqual([
      403,
      expect.objectContaining({ error: "blocked", appealUrl }),
    ]);
  });

  test.each([
    ["open", undefined],
    ["closed", 503],
  ] as const)("failing %s, an outage or an unreadable address gives %s", async (onFailure, status) => {
    const { client } = await connect(json({}, 502), { address, onFailure });
    expect((await client.proxy(visit()))?.status).toBe(status);
    expect((await client.proxy(visit({ "x-forwarded-for": "unknown" })))?.status).toBe(status);
  });

  test("does not let visitors in on a revoked key, even when failing open", async () => {
    const { client } = await connect(json({ error: "invalid_token" }, 401), { address });
    await expect(client.proxy(visit())).rejects.toMatchObject({ status: 401 });
  });
});
