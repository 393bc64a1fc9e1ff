import assert from "node:assert/strict";
import { subject } from "@casl/ability";
import { rateOf, type Side } from "./measure";

export interface Post {
  id: number;
  authorId: number;
  published: boolean;
  archivedAt: Date | null;
}
export type User = { id: number };
export const makePosts = (type: string): Post[] =>
  Array.from({ length: 1000 }, (_, id) =>
    // The tag is CASL's, and is put on once, outside the timing.
    subject(type, {
      id,
      authorId: id % 4,
      published: id % 3 === 0,
      archivedAt: id % 5 === 0 ? new Date(0) : null,
    }),
  );

export const RESOURCES = [
  "post",
  "page",
  "note",
  "task",
  "file",
  "team",
  "poll",
  "event",
  "album",
  "order",
] as const;

/** Runs `step`, which gives the number of its checks that passed, and compares the sum with plain code's. */
export function side(
  steps: number,
  each: number,
  step: (n: number) => number,
  right: (n: number) => number,
): Side {
  let expected = 0;
  for (let n = 0; n < steps; n++) expected += right(n);
  return () =>
    rateOf(steps * each, () => {
      let passed = 0;
      for (let n = 0; n < steps; n++) passed += step(n);
      assert.equal(passed, expected);
    });
}
