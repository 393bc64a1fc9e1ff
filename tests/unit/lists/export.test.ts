import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatNetwork } from "@/lib/address";
import { LIST_FORMATS, writeList, type ExportedReport } from "@/lib/lists/formats";
import { network } from "../address/arbitraries";
import { meaning, read, seeded } from "./reading";

const report = (fields = {}): ExportedReport => ({
  id: "1",
  site: "default",
  watch: "sign-up",
  ip: "192.0.2.1",
  maskedIp: "192.0.2.0/24",
  abuserId: null,
  counter: 4,
  status: "active",
  reason: null,
  createdAt: "2030-01-02T03:04:05.678Z",
  expiresAt: null,
  source: "watch",
  enforced: true,
  ...fields,
});

async function write(format, ...batches) {
  let text = "";
  for await (const chunk of writeList(format, batches)) text += chunk;
  return text;
}

const awkward = fc.string({
  minLength: 1,
  unit: fc.oneof(
    fc.constantFrom(
      ..."'\"=+-@＝ \t\r\n,;|#\\\u00a0\u2028\uFEFF😀",
      "\r\n",
      "ip,reason",
      "deny all;",
      "203.0.113.99",
    ),
    fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }).filter((char) => char !== "\0"),
  ),
});
const time = fc.date({ min: new Date("2001-01-01"), max: new Date("2999-01-01"), noInvalidDate: true });
const anyReport = fc
  .record({
    ip: network.map(formatNetwork),
    abuserId: fc.option(awkward),
    reason: fc.option(awkward),
    counter: fc.integer({ min: 1 }),
    status: fc.constantFrom("active", "cleared", "expired"),
    source: fc.constantFrom("watch", "manual", "import"),
    enforced: fc.boolean(),
    createdAt: time,
    expiresAt: fc.option(time),
  })
  .map(report);

describe.each(["csv", "json"])("%s", (format) => {
  test("imports again without loss, private space included", async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(anyReport, { maxLength: 3 }), { maxLength: 3 }), async (batches) => {
        const entries = batches.flat().map(({ ip, maskedIp, reason, expiresAt, ...details }) => ({
          ip,
          reason: reason ?? undefined,
          expiresAt: expiresAt ?? undefined,
          report: details,
        }));
        expect(await meaning(await write(format, ...batches), { chunkSize: 61 })).toEqual({
          entries,
          skipped: [],
        });
      }),
      { ...seeded, numRuns: 500 },
    );
  });

  test("a viewer's export has no addresses, and is refused on import", async () => {
    const text = await write(format, [report({ ip: undefined, abuserId: undefined })]);
    expect(text).not.toMatch(/\bip\b|abuserId/);
    await expect(read(text)).rejects.toThrow("may not read addresses");
  });

  test("holds no field but a report's own", async () => {
    expect(await write(format, [report({ evidence: "secret" })])).not.toContain("secret");
  });

  test("a report with a field that was edited badly is skipped", async () => {
    const { skipped } = await meaning(
      await write(format, [report({ status: "paused" }), report({ enforced: null })]),
    );
    expect(skipped).toEqual([
      'status is "paused" and must be one of active, cleared, expired.',
      "enforced is missing.",
    ]);
  });
});

test("no CSV cell starts a formula, whichever separator a spreadsheet splits at", async () => {
  await fc.assert(
    fc.asyncProperty(awkward, async (reason) => {
      const text = await write("csv", [report({ reason, abuserId: reason })]);
      for (const cell of parse(text).flat()) expect(cell).not.toMatch(/^[\t\r]|^ *[=+\-@＝]/);
      for (const cell of text.split(/[;\t\r\n]/)) expect(cell).not.toMatch(/^ *[=+\-@＝]/);
    }),
    seeded,
  );
});

test("a CSV that began without addresses does not drop later ones in silence", async () => {
  await expect(write("csv", [report({ ip: undefined })], [report()])).rejects.toThrow("one site at a time");
});

describe.each([
  ["plain", "192.0.2.1"],
  ["nginx", "deny 192.0.2.1;"],
])("%s", (format, entry) => {
  test("lists only who is blocked", async () => {
    const others = [
      report({ status: "cleared" }),
      report({ status: "expired" }),
      report({ enforced: false }),
    ];
    expect(await write(format, others, [report({ reason: "spam" })])).toBe(
      `# Blocked by Doorward\n${entry} # spam\n`,
    );
  });

  test("a reason stays a comment of bounded length", async () => {
    await fc.assert(
      fc.asyncProperty(awkward, fc.constantFrom(1, 2000), async (reason, times) => {
        const text = await write(format, [report({ reason: reason.repeat(times) })]);
        expect(text.replace(/#[^\r\n]*/g, "").trim()).toBe(entry);
        expect(Buffer.byteLength(text)).toBeLessThan(2000);
        expect(await read(text)).toMatchObject({ format, entries: [{ ip: "192.0.2.1" }], skipped: [] });
      }),
      seeded,
    );
  });

  test("is refused before any output to someone who may not read addresses", async () => {
    await expect(writeList(format as "plain", [[report({ ip: undefined })]]).next()).rejects.toThrow(
      "may not read",
    );
  });
});

test.each(LIST_FORMATS)("an empty %s export imports as nothing", async (format) => {
  expect(await meaning(await write(format))).toEqual({ entries: [], skipped: [] });
});
