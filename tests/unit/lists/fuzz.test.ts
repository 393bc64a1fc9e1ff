import fc from "fast-check";
import { expect, test } from "vitest";
import { blocksBetween, formatNetwork } from "@/lib/address";
import { isDoorwardError } from "@/lib/errors";
import { IMPORT_FORMATS } from "@/lib/lists/formats";
import { read, SAMPLES, seeded } from "./reading";

const outcome = (text, options) =>
  read(text, options).then(
    ({ entries, skipped }) => ({ entries, skipped }),
    (error) => {
      if (!isDoorwardError(error)) throw error;
      return "refused";
    },
  );
const pieces = SAMPLES.flatMap(({ text }) => text.split(/(?<=[\s,:;{[])/));

test("a spliced sample is read the same in any chunking and as any format, or refused with a message", async () => {
  const splices = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...pieces)), { maxLength: 5 });
  const format = fc.option(fc.constantFrom(...IMPORT_FORMATS), { nil: undefined, freq: 2 });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...SAMPLES),
      splices,
      format,
      fc.integer({ min: 20, max: 200 }),
      async ({ text }, edits, format, chunkSize) => {
        for (const [at, length, piece] of edits)
          text = text.slice(0, at % text.length) + piece + text.slice((at % text.length) + length);
        expect(await outcome(text, { format, chunkSize })).toEqual(await outcome(text, { format }));
      },
    ),
    { ...seeded, numRuns: 1000 },
  );
});

test("whatever else a file holds, an address that it only lets in is never blocked", async () => {
  const spared = "198.51.100.9";
  const allowing = {
    nginx: `allow ${spared};`,
    iptables: `-A INPUT -s ${spared} -j ACCEPT`,
    ipset: `add bad ${spared} nomatch`,
    apache: `Require ip ${spared}`,
    "hosts-deny": `ALL: ${spared} : allow`,
    plain: `${spared} allow`,
  };
  const lines = SAMPLES.flatMap(({ text }) => text.split("\n")).filter(
    (line) => !/RequireNone|\\$/.test(line),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(allowing)),
      fc.array(fc.constantFrom(...lines), { maxLength: 4 }),
      fc.nat(4),
      async (line, others, at) => {
        const list = await outcome(others.toSpliced(at, 0, line).join("\n"), {});
        if (typeof list !== "string") expect(list.entries.map(({ ip }) => ip)).not.toContain(spared);
      },
    ),
    { ...seeded, numRuns: 1000 },
  );
});

test("a range becomes the fewest blocks that hold exactly it", () => {
  const host = (word) => ({ family: 4, words: [word], prefix: 32 }) as const;
  const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
  fc.assert(
    fc.property(word, word, (a, b) => {
      const [first, last] = [Math.min(a, b), Math.max(a, b)];
      let next = first;
      for (const { words, prefix } of blocksBetween(host(first), host(last))) {
        const size = 2 ** (32 - prefix);
        expect([words[0], next % size]).toEqual([next, 0]);
        const wider = next - (next % (2 * size));
        expect(wider < first || wider + 2 * size - 1 > last).toBe(true);
        next += size;
      }
      expect(next).toBe(last + 1);
    }),
    seeded,
  );
  const v6 = (...words) => ({ family: 6, words, prefix: 128 }) as const;
  expect(blocksBetween(v6(0x20010db8, 0, 0, 0xffffffff), v6(0x20010db8, 0, 1, 1)).map(formatNetwork)).toEqual(
    ["2001:db8::ffff:ffff", "2001:db8::1:0:0/127"],
  );
});
