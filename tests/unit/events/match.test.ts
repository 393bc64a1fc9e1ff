import fc from "fast-check";
import { expect, test } from "vitest";
import { describeEvent, keptFields, lineWithoutQuery, Matcher, normalPath } from "@/lib/events";
import { anyGlob } from "@/lib/events/glob";

const matches = (selector: object, event: object, kind = "gate") =>
  new Matcher([{ on: ["gate"], ...selector }], (watch) => watch).match(kind, event).length === 1;

test.each([
  ["/login", "/login"],
  ["/", "/"],
  ["/login?next=/a/../b", "/login"],
  ["/login#x", "/login"],
  ["/%6cogin", "/login"],
  ["/%256cogin", "/%6cogin"],
  ["/login;jsessionid=1", "/login"],
  ["/a;x/b;y/", "/a/b"],
  ["/a/..;/login", "/login"],
  ["//a/./b/../../login//", "/login"],
  ["/../../etc/passwd", "/etc/passwd"],
  ["/a/%2e%2E%2flogin", "/login"],
  ["/caf%C3%A9", "/café"],
  ["/%ff%6c/%/%c0%ae/%ed%a0%80", "/%ffl/%/%c0%ae/%ed%a0%80"],
  ["/a%3Fb", "/a?b"],
  ["http://example.com/login?x", "/login"],
  ["/.env", "/.env"],
])("the path %s is matched as %s", (path, normal) => {
  expect(normalPath(path)).toBe(normal);
});

test("a glob agrees with the expression that says the same", () => {
  const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 8 });
  fc.assert(
    fc.property(text("aB/*"), text("ab/"), (glob, value) => {
      expect(anyGlob([glob])(value)).toBe(new RegExp(`^${glob.replaceAll("*", ".*")}$`, "i").test(value));
    }),
    { numRuns: 5000 },
  );
});

test("among many watches, those are found whose globs cover the event", () => {
  const text = (...more: string[]) =>
    fc.string({
      unit: fc.constantFrom("a", "b".repeat(13), "😀", ..."\\^$.+()[]{}|", ...more),
      maxLength: 4,
    });
  const globs = fc.option(fc.array(text("*", "*", "*", "A"), { maxLength: 3 }), { nil: undefined, freq: 2 });
  const watches = fc.array(fc.record({ on: fc.constant(["gate"]), path: globs, agent: globs }));
  fc.assert(
    fc.property(watches, text(), fc.nat(), (all, filling, pick) => {
      const some = all.flatMap(({ path = [], agent = [] }) => [...path, ...agent]);
      const value = (some[pick % some.length] ?? "").replaceAll("*", () => filling);
      const event = { path: `/${value}`, userAgent: value };
      const rooted = all.map((watch) => ({ ...watch, path: watch.path?.map((glob) => `*${glob}`) }));
      const holds = (list, given) => !list?.length || anyGlob(list)(given.toLowerCase());
      expect(new Set(new Matcher(rooted, (watch) => watch).match("gate", event))).toEqual(
        new Set(
          rooted.filter(({ path, agent }) => holds(path, normalPath(event.path)) && holds(agent, value)),
        ),
      );
    }),
    { numRuns: 3000 },
  );
});

test.each([2000, 50_000])("the last of %i long globs is found", (count) => {
  const path = Array.from({ length: count }, (_, n) => `*/${n}${"x".repeat(400)}*`);
  expect(matches({ path }, { path: `/a/${count - 1}${"x".repeat(400)}` })).toBe(true);
  expect(matches({ path }, { path: `/a/${count}${"x".repeat(400)}` })).toBe(false);
});

test("a glob with many stars ends on a long value", () => {
  expect(anyGlob([`${"*a".repeat(50)}*b*`])("a".repeat(100_000))).toBe(false);
});

test.each([
  [{}, {}, true],
  [{ method: ["POST", "PUT"] }, { method: "put" }, true],
  [{ method: ["POST"] }, { method: "GET" }, false],
  [{ method: ["POST"], path: ["/login"] }, { method: "POST", path: "/LOGIN/;x" }, true],
  [{ method: ["POST"], path: ["/login"] }, { method: "POST", path: "/login-help" }, false],
  [{ path: ["/a.b"] }, { path: "/aXb" }, false],
  [{ path: ["/api/*"], exceptPath: ["*.png"] }, { path: "/api/a/b" }, true],
  [{ exceptPath: ["*.png"] }, { path: "/a.PNG?v=1" }, false],
  [{ exceptPath: ["*.png"] }, { path: "/login?x=.png" }, true],
  [{ exceptPath: ["/static/*"] }, { path: "/static/../login" }, true],
  [{ status: ["4xx", "500"] }, { status: 404 }, true],
  [{ status: ["404"] }, { status: 403 }, false],
  [{ agent: ["*sqlmap*"] }, { userAgent: "SQLmap/1.7" }, true],
  [{ host: ["example.com"] }, { host: "Example.com.:8443" }, true],
  [{ host: ["example.com"] }, { host: "example.com.evil.test" }, false],
])("%j on %j: %s", (selector, event, expected) => {
  expect(matches(selector, event)).toBe(expected);
});

test.each(["method", "path", "exceptPath", "status", "agent", "host"])(
  "an event without the field does not match %s",
  (flag) => {
    expect(matches({ [flag]: [flag === "exceptPath" ? "/x" : "*"] }, {})).toBe(false);
  },
);

test("a watch is found once, and only for its kinds", () => {
  const matcher = new Matcher(["both", "casts"], (name) =>
    name === "both" ? { on: ["a", "a", "b"] } : null,
  );
  expect(["a", "b", "c"].map((kind) => matcher.match(kind, {}))).toEqual([["both"], ["both"], []]);
});

test.each([
  [
    '"GET /a?t=secret HTTP/1.1" 200 "https://x.test/?r=secret" "ua"',
    '"GET /a HTTP/1.1" 200 "https://x.test/" "ua"',
  ],
  ['"GET /a?t=se \\" cret HTTP/1.1" 400', '"GET /a HTTP/1.1" 400'],
  ['{"uri":"/a?t=secret","status":200}', '{"uri":"/a","status":200}'],
  ["GET /a?t=secret 200", "GET /a 200"],
  ['"GET /a?t=cut off sec', '"GET /a'],
])("the line %s loses its queries", (line, kept) => {
  expect(lineWithoutQuery(line)).toBe(kept);
});

test("what is kept of an event is short, has no query and holds no control character", () => {
  const kept = keptFields({ path: "/a?t=secret", user: "a\0\u001b[2J\n\u202e", line: "😀".repeat(5000) });
  expect(kept).toMatchObject({ path: "/a", user: "a\uFFFD\uFFFD[2J\uFFFD\uFFFD" });
  expect(kept.line).toHaveLength(1024);
  expect(kept.line).not.toMatch(/\p{Surrogate}/u);
});

test("an event without a line is described by its fields", () => {
  const event = { kind: "gate", ip: "192.0.2.1" };
  expect(describeEvent({ ...event, method: "GET", host: "x.test", path: "/a", userAgent: "b" })).toBe(
    'GET x.test/a "b"',
  );
  expect(describeEvent(event)).toBe("gate");
});
