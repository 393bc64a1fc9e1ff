import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatNetwork, specialSpace } from "@/lib/address";
import { isDoorwardError } from "@/lib/errors";
import { network } from "../address/arbitraries";
import { fixture, meaning, read, SAMPLES, seeded } from "./reading";

const FILES = [
  "level.netset",
  "hijacked.txt",
  "hijacked.json",
  "blocked.conf",
  "sightings.csv",
  "decisions.csv",
  "sheet.csv",
];
const CP1252 = { "“": "\x93", "”": "\x94", "–": "\x96", "€": "\x80" };

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) =>
    Buffer.from(
      text.replace(/[“”–€]/g, (char) => CP1252[char]),
      "latin1",
    ),
  gzip: (text) => gzipSync(text),
};

const SPACINGS = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  "spaces around lines": (text) => text.replace(/^.+$/gm, " \u00a0$&  "),
  "no last line end": (text) => text.trimEnd(),
};

const separatedBy = (separator) => (text) =>
  text.replace(/"[^"]*"|,/g, (match) => (match === "," ? separator : match));
const TABLES = {
  semicolons: separatedBy(";"),
  tabs: separatedBy("\t"),
  "spaces around cells": separatedBy(" , "),
  "Excel's separator line": (text) => `sep=;\n${separatedBy(";")(text)}`,
  "a title": (text) => `Blocked, as of 7 January\n,,\n${text}`,
  "empty rows": (text) => `${text},,\n,,,\n`,
  "an empty first column": (text) => separatedBy(";")(text.replace(/^.+$/gm, ",$&")),
  "an empty last column": (text) => text.replaceAll("\n", ",\n"),
};

describe.each(FILES)("%s means the same", (name) => {
  const changes = { ...ENCODINGS, ...SPACINGS, ...(name.endsWith(".csv") ? TABLES : {}) };
  test.each(Object.keys(changes))("with %s", async (change) => {
    expect(await meaning(changes[change](fixture(name)), { chunkSize: 3 })).toEqual(
      await meaning(fixture(name)),
    );
  });
});

test.each(SAMPLES)("$name means the same however it is saved", async ({ format, text }) => {
  const { entries } = await meaning(text);
  const changes = { ...ENCODINGS, ...SPACINGS, ...(format === "csv" ? TABLES : {}) };
  for (const [name, change] of Object.entries<(text: string) => string | Buffer>(changes)) {
    // Windows-1252 has no box drawing.
    if (name === "Windows-1252" && format === "cscli") continue;
    expect((await meaning(change(text), { chunkSize: 61 })).entries, name).toEqual(entries);
  }
});

test("a header is found in any case, and passed over where it repeats", async () => {
  expect(await meaning("IP_ADDRESS, Reason\n192.0.2.1,a\nIP_ADDRESS, Reason\n192.0.2.2,b")).toEqual({
    entries: [
      { ip: "192.0.2.1", reason: "a" },
      { ip: "192.0.2.2", reason: "b" },
    ],
    skipped: [],
  });
});

test("Windows-1252 is read and reported also when it first shows late in a file", async () => {
  const { entries, encoding } = await read(
    Buffer.from(`${"192.0.2.1\n".repeat(20_000)}192.0.2.2 # caf\xe9`, "latin1"),
  );
  expect(entries.at(-1)).toEqual({ line: 20_001, ip: "192.0.2.2", reason: "café" });
  expect(encoding).toBe("windows-1252");
});

test("any list gives its entries and their lines, in any shape, encoding and chunking", async () => {
  const shapes = [
    { above: [], line: (ip, reason) => `${ip} # ${reason}` },
    { above: ["; list"], line: (ip, reason) => `${ip} ; ${reason}` },
    { above: [], line: (ip, reason) => `deny ${ip}; # ${reason}` },
    { above: ["Title", "", "Reason;IP"], line: (ip, reason) => `"${reason}";${ip}` },
    { above: [], line: (ip, reason) => JSON.stringify({ ip, reason }) },
  ];
  const entry = fc.record({
    ip: network.filter((value) => specialSpace(value) === null).map(formatNetwork),
    reason: fc.stringMatching(/^[g-z][a-zé€,; ]{0,12}[g-z]$/),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(entry, { minLength: 1 }),
      fc.constantFrom(...shapes),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.constantFrom(...Object.values(ENCODINGS)),
      fc.integer({ min: 1, max: 200 }),
      async (entries, { above, line }, lineEnd, encode, chunkSize) => {
        const text = [...above, ...entries.map(({ ip, reason }) => line(ip, reason))].join(lineEnd);
        const list = await read(encode(text), { chunkSize });
        expect(list.skipped).toEqual([]);
        expect(list.entries).toEqual(entries.map((value, at) => ({ ...value, line: above.length + at + 1 })));
      },
    ),
    seeded,
  );
});

test("a damaged file is read the same in any chunking, or refused with a message", async () => {
  const damage = fc.array(
    fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(...Buffer.from('",;\n\r{}[]#\\/ ')), fc.nat(255))),
  );
  const outcome = (bytes, chunkSize) =>
    read(bytes, { chunkSize }).then(
      ({ entries, skipped }) => ({ entries, skipped }),
      (error) => {
        if (!isDoorwardError(error)) throw error;
        return "refused";
      },
    );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...FILES),
      damage,
      fc.integer({ min: 1, max: 50 }),
      async (name, edits, chunkSize) => {
        const bytes = Buffer.from(fixture(name));
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        expect(await outcome(bytes, chunkSize)).toEqual(await outcome(bytes, 65_536));
      },
    ),
    { ...seeded, numRuns: 1000 },
  );
});
