import fc from "fast-check";
import { expect, test } from "vitest";
import { lineWithoutQuery } from "@/lib/events";
import { seeded } from "../address/arbitraries";
import { logLine } from "./logging";
import { parse } from "./parsing";

test.each([
  String.raw`"remote\u005faddr":"203.0.113.99"`,
  `"request":{"uri":"/","remote_ip":"203.0.113.99"}`,
  `"RequestPath":"/","ClientAddr":"203.0.113.99:1"`,
  `"stream":"stdout","log":${JSON.stringify(logLine("203.0.113.99", 1e12))}`,
])("a user agent that adds %s to nginx's unescaped JSON blames nobody else", async (added) => {
  const line = `{"remote_addr":"198.51.100.20","uri":"/","status":"404","ua":"",${added},"x":""}`;
  expect((await parse(line)).ips).not.toContain("203.0.113.99");
});

test("a query with quotes, which Traefik does not escape, is cut whole", async () => {
  const request = 'GET /a?filter={"a":"b"}&token=SECRET HTTP/1.1" 404 5 "-" "-" 7 "web@docker" "-" 3ms';
  const { events } = await parse(logLine("198.51.100.20", 1e12, 0, request));
  expect(events).toMatchObject([{ path: "/a", line: expect.stringContaining('"GET /a HTTP/1.1" 404') }]);
  expect(JSON.stringify(events)).not.toContain("SECRET");
});

test("a query in a JSON field of its own is cut, whoever read the line", () => {
  expect(lineWithoutQuery('{"uri":"/a","args":"token=SECRET"}')).toBe('{"uri":"/a","args":""}');
});

test("no question mark is left in any line", () => {
  const line = fc.string({ unit: fc.constantFrom('"', "?", "\\", " ", "a", "\n", " HTTP/1.1") });
  fc.assert(
    fc.property(line, (text) => !lineWithoutQuery(text).includes("?")),
    seeded,
  );
});
