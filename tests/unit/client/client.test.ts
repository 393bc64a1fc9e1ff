import { createClient, isClientError, type ClientOptions } from "doorward/client";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connect, json, type Reply } from "./scripted-server.ts";

const ip = "203.0.113.7";

test("a cast posts the attempt with the key and the site", async () => {
  const answer = { blocked: true, filed: true, remaining: 0 };
  const { client, received, onError } = await connect(json(answer), { site: "blog" });
  const attempt = { ip, watch: "comments", abuserId: "u1", meta: { post: 3 } };
  expect(await client.castSpamReport(attempt)).toEqual({ ...answer, degraded: false });
  expect(received).toEqual([
    { line: "POST /api/v1/attempts", authorization: "Bearer key", body: { ...attempt, site: "blog" } },
  ]);
  expect(onError).not.toHaveBeenCalled();
});

test("a check encodes the address and keeps the URL's own path", async () => {
  const { server, received } = await connect(json({ blocked: false }));
  const client = createClient({
    url: `${server.url}/ward/`,
    key: "key",
    onFailure: "closed",
    timeoutMs: 30_000,
  });
  expect(await client.checkSpamReport("::1&site=other")).toEqual({ blocked: false, degraded: false });
  expect(received[0]?.line).toBe("GET /ward/api/v1/check?ip=%3A%3A1%26site%3Dother");
});

describe.each([
  ["open", false],
  ["closed", true],
] as const)("failing %s", (onFailure, blocked) => {
  test.each<[string, string, Reply]>([
    ["a 503", "unavailable", json({ error: "unavailable" }, 503)],
    ["a proxy's 404", "unavailable", (response) => response.writeHead(404).end("404 page not found")],
    ["a proxy's 408", "unavailable", (response) => response.writeHead(408).end()],
    ["a proxy's 429", "unavailable", json({ error: "Too Many Requests", message: "Slow down." }, 429)],
    ["HTML", "bad_answer", (response) => response.end("<html>")],
    ["null", "bad_answer", json(null)],
    ["a verdict that is not a boolean", "bad_answer", json({ blocked: "false" })],
    ["a dropped connection", "unreachable", (response) => response.destroy()],
  ])("%s is an outage, reported as %s and not retried", async (_name, code, reply) => {
    const { client, onError, received } = await connect(reply, { onFailure });
    expect(await client.castSpamReport({ ip })).toEqual({
      blocked,
      degraded: true,
      filed: false,
      remaining: 0,
    });
    expect(onError).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ code }));
    expect(received).toHaveLength(1);
  });

  test.each<[string, Reply]>([
    ["before its headers", () => {}],
    ["in its body", (response) => response.write("{")],
  ])("a server that hangs %s is given up on", async (_name, reply) => {
    const { client, onError } = await connect(reply, { onFailure, timeoutMs: 100 });
    expect(await client.checkSpamReport(ip)).toEqual({ blocked, degraded: true });
    expect(onError.mock.calls[0]?.[0].code).toBe("timeout");
  });

  test("a stopped server is an outage", async () => {
    const { client, server } = await connect(json({ blocked: !blocked }), { onFailure });
    await server.stop();
    expect(await client.checkSpamReport(ip)).toEqual({ blocked, degraded: true });
  });

  test("it decides on an attempt that was not counted, but an existing block holds", async () => {
    const free = await connect(json({ blocked: false, remaining: 9, degraded: true }), { onFailure });
    expect(await free.client.castSpamReport({ ip })).toMatchObject({ blocked, degraded: true, remaining: 9 });
    expect(free.onError.mock.calls[0]?.[0].code).toBe("degraded");
    const held = await connect(json({ blocked: true, degraded: true }), { onFailure });
    expect(await held.client.castSpamReport({ ip })).toMatchObject({ blocked: true });
  });

  test("it decides on an unknown address, and the server is not asked", async () => {
    const { client, received, onError } = await connect(json({ blocked: !blocked }), { onFailure });
    expect(await client.castSpamReport({ ip: undefined })).toMatchObject({ blocked, degraded: true });
    expect(onError.mock.calls[0]?.[0].code).toBe("no_address");
    expect(received).toEqual([]);
  });

  test.each([400, 401, 403, 404, 413, 429])("a %i is thrown, not taken for an outage", async (status) => {
    const { client, onError } = await connect(json({ error: "no", message: "Mend it." }, status), {
      onFailure,
    });
    const error: unknown = await client.castSpamReport({ ip }).catch((error) => error);
    expect(isClientError(error)).toBe(true);
    expect(error).toMatchObject({ status, code: "no", message: expect.stringContaining("Mend it.") });
    expect(onError).not.toHaveBeenCalled();
  });
});

test("a proxy's 403 is thrown, since it will not pass by itself", async () => {
  const { client } = await connect((response) => response.writeHead(403).end("<html>"));
  await expect(client.checkSpamReport(ip)).rejects.toMatchObject({ status: 403, code: "refused" });
});

test("Doorward's own 404 is thrown also when renderError has reshaped it", async () => {
  const headers = { "content-type": "application/json; charset=utf-8", "cache-control": "no-store" };
  const { client } = await connect((response) => response.writeHead(404, headers).end('{"problem":1}'));
  await expect(client.checkSpamReport(ip)).rejects.toMatchObject({ status: 404, code: "refused" });
});

test("a redirect is thrown, and the key does not follow it", async () => {
  const { client, received } = await connect((response) =>
    response.writeHead(307, { location: "/next" }).end(),
  );
  await expect(client.checkSpamReport(ip)).rejects.toMatchObject({ code: "redirected" });
  expect(received).toHaveLength(1);
});

test("meta that is not JSON is thrown, not taken for an outage", async () => {
  const { client } = await connect(json({ blocked: false }));
  await expect(client.castSpamReport({ ip, meta: { count: 1n } })).rejects.toThrow(TypeError);
});

test("an onError that throws is logged and changes nothing", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const broken = new Error("broken hook");
  const onError = () => {
    throw broken;
  };
  const { client } = await connect(json({}, 500), { onError });
  expect(await client.checkSpamReport(ip)).toEqual({ blocked: false, degraded: true });
  expect(log).toHaveBeenCalledWith(broken);
});

test.each([
  { url: "localhost:3000" },
  { url: "https://user:password@doorward.example.com" },
  { publicUrl: "javascript:void(0)" },
  { key: undefined },
  { key: "key\n" },
  { onFailure: undefined },
  { site: "" },
  { timeoutMs: 0 },
  { address: { proxies: 0 } },
  { address: {} },
  { address: { proxies: 1, header: "x-real-ip" } },
])("the option %j is refused at once", (bad) => {
  const options = { url: "https://doorward.example.com", key: "key", onFailure: "open", ...bad };
  expect(() => createClient(options as ClientOptions)).toThrow(`${Object.keys(bad)[0]} must`);
});
