import fc from "fast-check";
import { expect, test } from "vitest";
import { chooseFormat } from "@/lib/logs/choose-format";
import { eventOf, jsonOf } from "@/lib/logs/log-reader";
import type { Sighting } from "@/lib/logs/reading";
import { net } from "../address/arbitraries";

const RUNS = 20_000;
const one = fc.constantFrom;
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 5 }, { arbitrary: rare, weight: 1 });

const text = fc.string({
  unit: mostly(
    one(..."a-/?,:{[]~", "args", "HTTP/1.1", "203.0.113.99"),
    one(...'# \t"\\é\x7f', "\\x22", " HTTP/1.1", "long".repeat(230)),
  ),
  maxLength: 3,
});
const line = fc
  .tuple(
    mostly(one(""), one("Jan  7 10:00:00 box nginx: ", "web-1  | ")),
    mostly(
      one("192.0.2.1", "198.51.100.20:80", "2001:db8:0::1", "::ffff:198.51.100.20"),
      one("1.2.3", "dead"),
    ),
    mostly(one(" - - [07/Jan/2030:10:00:00 +0100] "), one(" - - [31/Feb/2030:10:00:00 +0000] ")),
    one('"GET /', '"X /', '"GET //'),
    text,
    mostly(one(' HTTP/1.1" 200 5', ' HTTP/2" 404 -'), one(' HTTP/1.1" 099 5', ' HTTP/1.1.1" 200 5')),
    fc.array(text, { maxLength: 4, size: "max" }).map((all) => all.map((field) => ` "${field}"`).join("")),
  )
  .map((parts) => parts.join(""));

function sightingIn(given: string): Sighting | undefined {
  let found;
  chooseFormat({ trustedProxies: [net("192.0.2.1")] })().read([given], 1, (sighting) => (found = sighting));
  return found;
}

test("a plain request gives the same event with a space after it, which takes it the long way", () => {
  const fields = (sighting) => sighting && { ...eventOf(sighting), line: "" };
  fc.assert(
    fc.property(line, (given) => {
      expect(fields(sightingIn(given))).toEqual(fields(sightingIn(`${given} `)));
    }),
    { numRuns: RUNS },
  );
});

test("the JSON that it writes itself is that of its event", () => {
  let written = 0;
  fc.assert(
    fc.property(line, (given) => {
      const sighting = sightingIn(given);
      if (!sighting) return;
      if (sighting.asJson) written++;
      expect(jsonOf(sighting, 7)).toBe(JSON.stringify(eventOf(sighting, { lineNumber: 7 })));
    }),
    { numRuns: RUNS },
  );
  expect(written).toBeGreaterThan(RUNS / 20);
});
