import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { FilterError } from "@/lib/logs/filters/filter-error";
import { compilePython } from "@/lib/logs/filters/python-regex";
import { scratchFolder } from "../../support/processes";
import { seeded } from "../address/arbitraries";
import { parse } from "./parsing";

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
const filterOf = (definition) => ({ filter: file("own.conf", `[Definition]\n${definition}`) });
const dated = (...lines) => lines.map((line) => `2030-01-07 11:00:00 +0100 ${line}`).join("\n");

test("a filter takes its includes, its .local and its options, and names its events", async () => {
  file("base.conf", "[DEFAULT]\nlead = ^\\s*shop:\\s ; a comment");
  file(
    "shop.local",
    "[Definition]\nfailregex = %(known/failregex)s\n  %(lead)slocked <ADDR>$\nignoreregex = for test ",
  );
  const path = file(
    "shop.conf",
    "[INCLUDES]\r\nbefore = base.conf\r\n[Definition]\r\nfailregex = %(lead)s<word> for <F-USER>\\S+</F-USER> from <HOST>$\r\n[Init]\r\nword = bad",
  );
  const log = dated(
    "shop: wrong for ann from 192.0.2.7",
    "shop: wrong for test from 192.0.2.8",
    "shop: wrong for bo from a.example",
    "shop: locked 2001:db8::1",
  );
  const { events, reasons } = await parse(log, { filter: `${path}[word=wrong]` });
  expect(events).toMatchObject([
    { kind: "shop", ip: "192.0.2.7", user: "ann", at: "2030-01-07T10:00:00.000Z" },
    { ip: "2001:db8::1" },
  ]);
  expect(reasons).toContain("never looked up");
  await expect(parse("", { filter: `${path}[wrod=x]` })).rejects.toThrow("no option wrod");
});

test("a line that makes an expression run away is dropped and counted", async () => {
  const log = dated("aa 192.0.2.7", `${"a".repeat(60)}!`, "a 192.0.2.8");
  const { ips, reasons, tally } = await parse(log, filterOf("failregex = ^ (a+)+ <HOST>$"));
  expect([ips, tally.unreadable]).toEqual([["192.0.2.7", "192.0.2.8"], 1]);
  expect(reasons).toContain("dropped");
});

test.each([
  ["failregex = ^ok <HOST>\n  (?x) <HOST>", "flags in (?x)"],
  ["failregex = a++ <HOST>", "possessive"],
  ["failregex = user <F-ID/>", "no <HOST>"],
  ["failregex = %(nope)s <HOST>", "not set"],
  ["a = %(a)s%(a)s\nfailregex = %(a)s", "refers to itself"],
  ["a = <a><a>\nfailregex = <a>", "refers to itself"],
  [`failregex = ${"(".repeat(5000)}<HOST>`, "nested more than"],
  ["ignoreregex = x", "no failregex"],
  ["[INCLUDES]\nbefore = gone.conf", "gone.conf does not exist"],
])("a filter that cannot run whole is refused by name, %#", async (definition, cause) => {
  const { message } = await parse("", filterOf(definition)).catch((error) => error);
  expect(message).toContain("own.conf cannot be used");
  expect(message).toContain(cause);
});

test.each([
  ["^a{,2}$", "aa\n", "aaa"],
  ["^a((?i)b[c-d])e", "aBDe", "aBDE"],
  ["^(?P<q><)?a(?(q)>|!)$", "<a>", "<a!"],
  ["^(?P<q>x*)a(?(q)>|!)$", "a>", "a"],
  ["^[]\\w-]+{$", "]é-{", "] {"],
  ["^(?P<a>.)(.)(?P=a)\\2", "\r.\r.", "abba"],
])("Python's %s keeps its meaning", (source, yes, no) => {
  const { regex } = compilePython(source);
  expect([regex.test(yes), regex.test(no)]).toEqual([true, false]);
});

test("any expression is compiled or refused", () => {
  const piece = fc.constantFrom(..."()[]{}|\\^$*+?.,-a1", "(?P<a>", "(?(a)", "(?i)", "(?<=", "\\U", "\\w");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      try {
        return compilePython(pieces.join("")).regex instanceof RegExp;
      } catch (error) {
        return error instanceof FilterError;
      }
    }),
    seeded,
  );
});
