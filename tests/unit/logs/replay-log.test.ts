import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { replayLog } from "@/lib/logs/replay";
import { chunked, seeded } from "../lists/reading";
import { logLine } from "./logging";

const log = readFileSync(new URL("../../fixtures/logs/access.log", import.meta.url), "utf8");
const START = Date.UTC(2030, 0, 7);

const replay = (content, options = {}) =>
  replayLog(chunked(content), { limit: 2, windowMs: 60_000, ...options });
const requestsAt = (address, ...seconds) =>
  seconds.map((second) => `${logLine(address, START + second * 1000)}\n`).join("");

test.each([
  ["as it is", log],
  ["gzipped", gzipSync(log)],
  ["as two gzip files joined", Buffer.concat([gzipSync(log.slice(0, 100)), gzipSync(log.slice(100))])],
  ["as UTF-16 with CRLF", Buffer.from(`\uFEFF${log.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["as Windows-1252 with CR", Buffer.from(log.replaceAll("\n", "\r"), "latin1")],
])("tells who would have been blocked from a log %s", async (_name, content) => {
  expect(await replay(content)).toEqual({
    lines: 9,
    matched: 8,
    notices: [],
    addresses: 4,
    reported: 2,
    crossings: 2,
    unreadable: 1,
    unreadableSamples: [{ line: 5, reason: expect.stringContaining("no time"), text: "logrotate: reopened" }],
    blocked: [
      {
        address: "192.0.2.5",
        requests: 3,
        crossings: 1,
        firstCrossingAt: "2030-01-07T10:00:20.000Z",
        samples: Array(3).fill(expect.stringContaining("192.0.2.5 -")),
      },
      {
        address: "2001:db8:0:1::/64",
        requests: 3,
        crossings: 1,
        firstCrossingAt: "2030-01-07T10:01:02.000Z",
        samples: Array(3).fill(expect.stringContaining("2001:db8:0:1:")),
      },
    ],
  });
});

test("IPv6 counts by the given prefix", async () => {
  expect(await replay(log, { ipv6Prefix: 128 })).toMatchObject({ addresses: 6, reported: 1 });
});

test("a request exactly one window old still counts", async () => {
  expect((await replay(requestsAt("192.0.2.1", 0, 1, 60))).crossings).toBe(1);
  expect((await replay(requestsAt("192.0.2.1", 0, 1, 61))).crossings).toBe(0);
});

test("a selector picks the events, a distinct value counts once, and no sample has a query", async () => {
  const asks = (address, ...paths) =>
    paths
      .map((path, at) => `${logLine(address, START - at * 1000, 0, `GET ${path} HTTP/1.1" 404 5`)}\n`)
      .join("");
  const text =
    asks("192.0.2.1", "/a", "/a?x", "/a/", "/b", "/c.png") + asks("192.0.2.2", "/a?SECRET", "/b", "/c");
  const selector = { on: ["access-log"], exceptPath: ["*.png"] };
  const result = await replay(text, { selector, distinct: "path" });
  expect(result).toMatchObject({ matched: 7, blocked: [{ address: "192.0.2.2", requests: 3 }] });
  expect(result.blocked[0]!.samples[0]).toContain("GET /a HTTP");
  expect(await replay(text, { selector, limit: 0 })).toMatchObject({ reported: 2, crossings: 7 });
  expect((await replay(text, { selector: { on: ["ssh"] } })).notices).toEqual([
    expect.stringContaining("none matches"),
  ]);
});

test("50 requests at once cross a limit of 10 four times", async () => {
  expect(await replay(requestsAt("192.0.2.1", ...Array(50).fill(0)), { limit: 10 })).toMatchObject({
    reported: 1,
    crossings: 4,
  });
});

test("no address is forgotten among more than the attempt store holds", async () => {
  const crowd = Array.from({ length: 210_000 }, (_, n) =>
    requestsAt(`11.${n >> 16}.${(n >> 8) & 255}.${n & 255}`, 1),
  );
  const result = await replay(requestsAt("192.0.2.1", 0, 0) + crowd.join("") + requestsAt("192.0.2.1", 2));
  expect(result).toMatchObject({ addresses: 210_001, blocked: [{ address: "192.0.2.1", requests: 3 }] });
});

test("lists the worst, and counts them all", async () => {
  const text = [1, 5, 2, 4, 3, 1]
    .map((crossings, n) => requestsAt(`192.0.2.${n}`, ...Array(crossings * 3).fill(0)))
    .join("");
  expect(await replay(text, { maxListed: 2 })).toMatchObject({
    reported: 6,
    crossings: 16,
    blocked: [{ crossings: 5 }, { crossings: 4 }],
  });
});

test("counts every unreadable line and keeps the first few, shortened and without control characters", async () => {
  const { unreadable, unreadableSamples } = await replay(
    requestsAt("192.0.2.1", 0) + `\x1b[2J${"x".repeat(99_000)}\n\n`.repeat(30),
  );
  expect(unreadable).toBe(30);
  expect(unreadableSamples.map(({ line }) => line)).toEqual([2, 4, 6, 8, 10, 12, 14, 16, 18, 20]);
  expect(unreadableSamples[0]!.text).toMatch(/^\[2Jx{196}…$/);
});

test.each([
  ['{"remote_ip":"192.0.2.1"}', {}, "common or combined log format"],
  [log, { maxLines: 8 }, "more than 8 lines"],
  [log, { limit: -1 }, "limit"],
  [log, { windowMs: NaN }, "window"],
  [log, { ipv6Prefix: 129 }, "ipv6Prefix"],
])("refuses what it cannot replay, %#", async (content, options, cause) => {
  await expect(replay(content, options)).rejects.toThrow(cause);
});

test("agrees with counting the sorted requests one by one, whatever the order and zones of the lines", async () => {
  const request = fc.record({ host: fc.nat(3), second: fc.nat(90), offset: fc.constantFrom(0, 60, -330) });
  await fc.assert(
    fc.asyncProperty(
      fc.array(request, { size: "medium" }),
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 1, max: 30 }),
      async (requests, limit, window) => {
        const held = new Map();
        const crossings = {};
        for (const { host, second } of requests.toSorted((a, b) => a.second - b.second)) {
          const recent = [...(held.get(host) ?? []).filter((earlier) => second - earlier <= window), second];
          held.set(host, recent.length > limit ? [] : recent);
          if (recent.length > limit) crossings[`192.0.2.${host}`] = (crossings[`192.0.2.${host}`] ?? 0) + 1;
        }

        const lines = requests.map(({ host, second, offset }) =>
          logLine(`192.0.2.${host}`, START + second * 1000, offset),
        );
        const result = await replay(lines.join("\n"), { limit, windowMs: window * 1000 });
        expect(result).toMatchObject({ lines: requests.length, addresses: held.size, unreadable: 0 });
        expect(Object.fromEntries(result.blocked.map((entry) => [entry.address, entry.crossings]))).toEqual(
          crossings,
        );
      },
    ),
    seeded,
  );
});
