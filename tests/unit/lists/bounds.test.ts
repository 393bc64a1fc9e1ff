import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MAX_LIST_BYTES, readList, writeList } from "@/lib/lists/formats";
import { read } from "./reading";

const MB = 2 ** 20;

test.each([
  ["commas", "", ",", /Line 1 is longer/],
  ["commas under a header", "ip,reason\n192.0.2.1,a\n", ",", /line 3.*million/],
  ["wide rows", "ip,reason\n192.0.2.1,a\n", `${",".repeat(30_000)}\n`, /20,000 cells/],
  ["one line", "192.0.2.1\n", "x", /Line 2 is longer/],
  ["one JSON string", '["', "x", /8 million/],
  ["JSON arrays in arrays", "", "[", /nested more than 64/],
  ["JSON objects in objects", "", '{"data":', /nested more than 64/],
  ["one JSON object", '[{"ip":"192.0.2.1","tags":[', "{},", /400,000 parts/],
  ["wide ranges", "", "2001:db8::1-2001:db8:ffff:ffff:ffff:ffff:ffff:fffe\n", /too many CIDR blocks/],
])("no end of %s is refused within the first megabytes", async (_name, start, repeated, cause) => {
  const piece = Buffer.from(repeated.repeat(Math.ceil(65_536 / repeated.length)));
  function* endless() {
    yield Buffer.from(start);
    for (let sent = 0; sent < 10 * MB; sent += piece.length) yield piece;
    throw new Error("It read on.");
  }
  await expect(async () => {
    for await (const batch of readList(Readable.from(endless()))) void batch;
  }).rejects.toThrow(cause);
});

test("a gzip bomb is refused long before the size limit", async () => {
  const bomb = gzipSync(Buffer.alloc(20 * MB, `#${"x".repeat(998)}\n`));
  await expect(read(bomb)).rejects.toThrow(/300 times its size/);
});

test("a jail's thousands of addresses on one line, and a document of many entries, are within bounds", async () => {
  const ips = Array.from({ length: 10_000 }, (_, n) => `2001:db8::${n.toString(16)}`);
  expect((await read(`Status for the jail: a\n\`- Banned IP list: ${ips.join(" ")}`)).entries).toHaveLength(
    10_000,
  );
  const data = ips.map((ipAddress) => ({ ipAddress, hostname: "x".repeat(900) }));
  expect((await read(JSON.stringify({ data }))).entries).toHaveLength(10_000);
});

test.each(["csv", "json", "plain", "nginx"] as const)(
  "an export as %s may be of any size, unless the caller sets one",
  async (format) => {
    const report = {
      id: "R-1",
      site: "default",
      watch: "forms",
      ip: "192.0.2.1",
      maskedIp: "192.0.2.0/24",
      counter: 1,
      status: "active",
      reason: null,
      createdAt: new Date(0),
      expiresAt: null,
      source: "watch",
      enforced: true,
    } as const;
    let text = "";
    for await (const chunk of writeList(format, [[report]])) text += chunk;
    const size = 10 * MAX_LIST_BYTES;
    expect((await read(text, { size })).entries).toHaveLength(1);
    await expect(read(text, { size, maxBytes: MB })).rejects.toThrow(/larger than 1 MB/);
  },
);
