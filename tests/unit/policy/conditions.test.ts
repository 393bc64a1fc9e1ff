import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import {
  allOf,
  anyOf,
  ConditionError,
  deny,
  InvalidResultError,
  MissingFieldError,
  not,
  where,
} from "doorward/policy";
import { checking } from "./blog";

const passes = (condition, record) => checking(() => condition).can("it.check", record);
const scopeOf = (condition) => checking(() => condition).scope("it.check");
const day = (n) => new Date(Date.UTC(2026, 0, n));

describe("where", () => {
  test.each([
    [{ a: 1 }, 1, 2],
    [{ a: "x" }, "x", "X"],
    [{ a: true }, true, false],
    [{ a: { equals: day(1) } }, day(1), day(2)],
    [{ a: 7 }, 7n, 8n],
    [{ a: 2n ** 60n }, 2n ** 60n, 2n ** 60n + 1n],
    [{ a: { not: 1 } }, 2, 1],
    [{ a: { not: { gt: 1 } } }, 1, 2],
    [{ a: { in: [1, 2] } }, 2, 3],
    [{ a: { notIn: [day(1)] } }, day(2), day(1)],
    [{ a: { lt: 2 } }, 1, 2],
    [{ a: { lte: 2 } }, 2, 3],
    [{ a: { gt: day(1) } }, day(2), day(1)],
    [{ a: { gte: 2, lt: 4 } }, 2, 4],
    [{ OR: [{ a: 1 }, { a: 2 }, { a: 3 }] }, 3, 4],
    [{ AND: { a: 1 } }, 1, 2],
    [{ NOT: [{ a: 1 }, { a: 2 }] }, 3, 2],
  ])("%o matches %o but not %o, and NULL passes neither it nor its negation", (filter, yes, no) => {
    expect([yes, no, null].map((a) => passes(where(filter), { a }))).toEqual([true, false, false]);
    expect([yes, no, null].map((a) => passes(not(where(filter)), { a }))).toEqual([false, true, false]);
  });

  test("null is tested for, not compared", () => {
    expect([null, 0].map((a) => passes(where({ a: null }), { a }))).toEqual([true, false]);
    expect([null, 0].map((a) => passes(where({ a: { not: null } }), { a }))).toEqual([false, true]);
  });

  test("an empty list is false even for NULL", () => {
    expect(passes(where({ a: { in: [] } }), { a: null })).toBe(false);
    expect(passes(where({ a: { notIn: [] } }), { a: null })).toBe(true);
  });

  test("a to-one relation may be absent", () => {
    const rows = [{ org: { on: true } }, { org: { on: false } }, { org: null }];
    const results = (filter) => rows.map((row) => passes(where(filter), row));
    expect(results({ org: { on: true } })).toEqual([true, false, false]);
    expect(results({ org: { is: { on: true } } })).toEqual([true, false, false]);
    expect(results({ org: { isNot: { on: true } } })).toEqual([false, true, true]);
    expect(results({ org: { is: null } })).toEqual([false, false, true]);
  });

  test("some, every and none range over a to-many relation", () => {
    const rows = [[], [{ a: 1 }], [{ a: 1 }, { a: 2 }], [{ a: null }]].map((items) => ({ items }));
    const results = (op) => rows.map((row) => passes(where({ items: { [op]: { a: 1 } } }), row));
    expect(results("some")).toEqual([false, true, true, false]);
    expect(results("every")).toEqual([true, true, false, true]);
    expect(results("none")).toEqual([true, false, false, true]);
  });

  test("filters and dates from another realm work", () => {
    expect(passes(where(runInNewContext("({ a: { lt: new Date(5) } })")), { a: new Date(1) })).toBe(true);
  });

  test("changing a filter or a scope afterwards changes no answer", () => {
    const filter = { a: { in: [day(1)] } };
    const condition = where(filter);
    filter.a.in[0]!.setUTCFullYear(1999);
    const auth = checking(() => condition);
    (auth.scope("it.check").AND[0] as typeof filter).a.in[0]!.setUTCFullYear(1998);
    expect(auth.can("it.check", { a: day(1) })).toBe(true);
  });

  test.each([
    undefined,
    { a: undefined },
    { a: { not: undefined } },
    { a: { in: undefined } },
    { a: { in: [1, undefined] } },
    { a: { in: new Array(1) } },
    { OR: [undefined] },
    { AND: undefined },
    { org: { is: undefined } },
    { items: { every: { a: undefined } } },
  ])("undefined in %o throws", (filter) => {
    expect(() => where(filter as never)).toThrow(/is undefined in a condition/);
  });

  test.each(
    [
      { a: { contains: "x" } },
      { a: { equals: "x", mode: "insensitive" } },
      { a: { gt: "x" } },
      { a: { lt: null } },
      { a: { in: [null] } },
      { a: { in: "x" } },
      { a: { not: { not: null } } },
      { a: { gt: 1, typo: 2 } },
      { a: { some: {}, typo: 2 } },
      { a: {} },
      { a: [1] },
      { a: NaN },
      { a: new Date(NaN) },
      { a: Promise.resolve(1) },
      [{ a: 1 }],
    ].map((filter) => [filter]),
  )("%o is refused", (filter) => {
    expect(() => where(filter as never)).toThrow(ConditionError);
  });

  test.each([
    [{ a: 7 }, { a: "7" }],
    [{ a: "7" }, { a: 7 }],
    [{ a: true }, { a: 1 }],
    [{ a: { lt: day(1) } }, { a: day(1).toISOString() }],
    [{ a: { lt: day(1) } }, { a: new Date(NaN) }],
    [{ a: { in: [1, "1"] } }, { a: 1 }],
    [{ a: { some: {} } }, { a: {} }],
    [{ a: { is: {} } }, { a: [] }],
    [{ a: { equal: "x" } }, { a: "x" }],
  ])("%o against %o throws, where a no would grant under not()", (filter, record) => {
    expect(() => passes(not(where(filter)), record)).toThrow(ConditionError);
  });

  test("a missing field throws even when another branch has already matched", () => {
    expect(() => passes(anyOf(where({ a: 1 }), where({ b: 1 })), { a: 1 })).toThrow(MissingFieldError);
  });
});

describe("anyOf, allOf and not", () => {
  test("an empty anyOf is none and an empty allOf is all", () => {
    expect([anyOf(), allOf(), not(anyOf()), not(true)].map((it) => passes(it, undefined))).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  test("a constant that settles the answer needs no record", () => {
    expect(passes(anyOf(true, where({ a: 1 })), undefined)).toBe(true);
    expect(passes(allOf(where({ a: 1 }), deny("no")), undefined)).toBe(false);
  });

  test.each([undefined, null, 1, "yes", {}, { allowed: true }, Promise.resolve(true)])(
    "%o is not a part",
    (part) => {
      expect(() => anyOf(part as never)).toThrow(InvalidResultError);
      expect(() => not(part as never)).toThrow(InvalidResultError);
    },
  );
});

describe("a scope", () => {
  test("spells all and none with the key column", () => {
    expect(scopeOf(true)).toEqual({ AND: [{ id: { notIn: [] } }] });
    expect(scopeOf(where({ OR: [] }))).toEqual({ AND: [{ id: { in: [] } }] });
  });

  test("holds no constant", () => {
    expect(
      scopeOf(allOf(true, anyOf(false, where({ a: 1, b: null }), not(where({ c: { gt: 1 } }))))),
    ).toEqual({
      AND: [{ OR: [{ AND: [{ a: 1 }, { b: null }] }, { NOT: { c: { gt: 1 } } }] }],
    });
  });

  test("turns a constant inside a relation into a test of existence", () => {
    expect(
      scopeOf(where({ a: { every: { OR: [] } }, b: { some: {} }, c: { is: { d: 1 } }, e: { every: {} } })),
    ).toEqual({
      AND: [{ AND: [{ a: { none: {} } }, { b: { some: {} } }, { c: { is: { d: 1 } } }] }],
    });
  });
});
