import { expect, test } from "vitest";
import { SpotCheck } from "@/lib/enforce/firewall/spot-check";

const NOW = 1_000_000;
const setOf = (ends) => ({
  name: "ipv4_32",
  family: 4 as const,
  prefix: 32,
  ends: new Map<string, number>(ends),
});

test("every block gets its turn, a hundred at a time", () => {
  const set = setOf(Array.from({ length: 250 }, (_, n) => [`192.0.2.${n}`, Infinity]));
  const check = new SpotCheck();
  const rounds = [1, 2, 3].map(() => check.next(set, NOW));
  expect(rounds.map((round) => round.length)).toEqual([100, 100, 100]);
  expect(new Set(rounds.flat()).size).toBe(250);
});

test("a block that is ending is not looked for, and one long over is forgotten", () => {
  const set = setOf(Object.entries({ over: 1, justOver: NOW - 1, ending: NOW + 500, live: NOW + 60_000 }));
  expect(new SpotCheck().next(set, NOW)).toEqual(["live"]);
  expect([...set.ends.keys()]).toEqual(["justOver", "ending", "live"]);
  expect(new SpotCheck().next(setOf([["over", 1]]), NOW)).toEqual([]);
});
