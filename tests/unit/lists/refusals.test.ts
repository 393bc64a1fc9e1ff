import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MAX_LIST_BYTES, readList } from "@/lib/lists/formats";
import { read } from "./reading";

const latin1 = (text) => Buffer.from(text, "latin1");

test.each([
  ["an empty file", " \n", /empty/],
  ["a workbook", latin1("PK\x03\x04\x14\0"), /\.xlsx.*CSV/],
  [
    "a gzipped workbook's unpacked bytes",
    gzipSync(latin1("PK\x03\x04\x14\0\x06\0\x08\0\0\0\0\0\0\0")),
    /binary/,
  ],
  ["an image", latin1("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01"), /binary/],
  ["UTF-32", latin1("\xff\xfe\0\x001\0\0\0"), /UTF-32/],
  ["half a UTF-16 character", latin1("\xff\xfe1\x002"), /UTF-16.*cut short/],
  ["a Cyrillic code page", latin1("192.0.2.1 # \xf0\xe0\xf1\xf1\xfb\xeb\xea\xe0"), /Save it as UTF-8/],
  ["a gzip file that is cut short", gzipSync("192.0.2.1\n".repeat(99)).subarray(0, -9), /gzip.*cut short/],
  ["a web page", "<!doctype html>\n<p>192.0.2.1</p>", /HTML/],
  ["prose", "Dear all\nplease block these", /No address.*Line 1/],
  ["a table without addresses", "name,email\nAnn,ann@example.com", /no address column among name, email/],
  ["two address columns", "from,to\n192.0.2.0,192.0.2.9", /Several columns.*1, 2/],
  ["addresses side by side", "192.0.2.1,192.0.2.2", /one address a line/],
  ["a column twice", "ip,IP\n192.0.2.1,192.0.2.2", /Two columns are named "ip"/],
  ["an unclosed quote", 'ip,reason\n\n192.0.2.1,"a\n192.0.2.2,b\n', /line 3.*never closed/],
  ["a quote that swallows a row", 'ip,reason\n192.0.2.1,"a\n192.0.2.2,"b"\n', /line 2.*broken quoting/],
  ["an endless cell", `ip,reason\n192.0.2.1,"${"a".repeat(1_100_000)}`, /line 2.*million/],
  ["a JSON array that is cut short", '[{"ip":"192.0.2.1"},\n', /never closed/],
  ["a JSON object that is cut short", '{"ip":"192.0.2.1"}\n{"ip":"192.0', /line 2.*never closed/],
  ["invalid JSON", '{"ip":"192.0.2.1"}\n{ip:1}', /line 2 is not valid/],
  ["a list nested in a document", '{"peers":[{"ip":"192.0.2.1"}]}', /nested under "peers"/],
])("%s is refused with the cause", async (_name, content, message) => {
  await expect(read(content)).rejects.toMatchObject({ status: 400, message: expect.stringMatching(message) });
});

test("a list of comments alone is a list of nothing", async () => {
  expect(await read("# Nobody today\n")).toMatchObject({ format: "plain", entries: [], skipped: [] });
});

test("the limits hold for the bytes, the unpacked bytes and the entries", async () => {
  const text = "192.0.2.1\n".repeat(1000);
  const tooLarge = (cause) => ({ status: 413, message: expect.stringContaining(cause) });
  expect((await read(text, { maxBytes: 10_000, maxEntries: 1000 })).entries).toHaveLength(1000);
  await expect(read(text, { maxBytes: 9999 })).rejects.toMatchObject(tooLarge("larger than"));
  await expect(read(gzipSync(text), { maxBytes: 9999 })).rejects.toMatchObject(tooLarge("Unpacked"));
  await expect(read(text, { maxEntries: 999 })).rejects.toMatchObject(tooLarge("more than 999 entries"));
  await expect(read(text, { size: MAX_LIST_BYTES + 1 })).rejects.toMatchObject(tooLarge("200 MB"));
});

test.each(["192.0.2.1\n", '{"ip":"192.0.2.1"}\n', "192.0.2.1,spam\n"])(
  "an endless stream of %j gives batches as it goes, and is closed when the caller stops",
  async (line) => {
    const source = new Readable({ read: () => source.push(line.repeat(100)) });
    for await (const batch of readList(source)) {
      expect(batch.entries.length).toBeGreaterThan(0);
      expect(batch.bytesRead).toBeLessThan(1e6);
      break;
    }
    expect(source.destroyed).toBe(true);
  },
);

test("a failure of the source is not blamed on the file", async () => {
  function* upload() {
    yield gzipSync("192.0.2.1\n").subarray(0, 12);
    throw new Error("connection lost");
  }
  await expect(readList(Readable.from(upload())).next()).rejects.toThrow(/^connection lost$/);
});
