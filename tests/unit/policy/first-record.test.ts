import { expect, test } from "vitest";
import { allOf, anyOf, not, where } from "doorward/policy";
import { checking } from "./blog";

const values = [1, 2, "1", "a", true, false, 1n, new Date(1), null, undefined];
const outcome = (ask: () => boolean) => {
  try {
    return ask();
  } catch (error) {
    return (error as Error).name;
  }
};

test("the first record, for which nothing is compiled, gets the answer or the error that a later one does", () => {
  for (const value of values.slice(0, -1)) {
    const [a, b] = [where({ a: value }, "code"), where({ b: 1 })];
    for (const condition of [a, not(a), anyOf(b, a), allOf(b, a), anyOf(allOf(a, b), not(b))]) {
      for (const record of values.flatMap((found) => [1, 2, null].map((b) => ({ a: found, b })))) {
        const auth = checking(() => condition);
        const [first, ...later] = [1, 2, 3].map(() => outcome(() => auth.can("it.check", record)));
        expect(later).toEqual([first, first]);
      }
    }
  }
});
