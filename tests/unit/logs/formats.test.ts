import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatNetwork } from "@/lib/address";
import { isoText } from "@/lib/logs/time";
import { address, net, seeded } from "../address/arbitraries";
import { logLine } from "./logging";
import { parse } from "./parsing";

// In each made-up sample, a comment above each line holds its events. 192.0.2.1 is the proxy, 203.0.113.99 is forged.
const FOLDER = new URL("../../fixtures/logs/formats/", import.meta.url);
const samples = readdirSync(FOLDER).map((name) => {
  const all = readFileSync(new URL(name, FOLDER), "utf8").trimEnd().split("\n");
  const expected = all.flatMap((line, at) =>
    at % 2 === 0 ? JSON.parse(line.slice(1)).map((event) => ({ ...event, lineNumber: at / 2 + 1 })) : [],
  );
  return { name, lines: all.filter((_line, at) => at % 2 === 1), expected };
});
const behindProxy = { trustedProxies: [net("192.0.2.1")] };
const REQUEST = logLine("198.51.100.20", 1e12);

describe.each(samples)("$name", ({ lines, expected }) => {
  test.each([
    ["as it is", lines.join("\n")],
    ["with spaces after each line", `${lines.join("  \n")}  \n`],
    ["with a BOM, CRLF and blank lines", `\uFEFF${lines.join("\r\n")}\r\n\r\n \r\n`],
    ["gzipped", gzipSync(lines.join("\n"))],
  ])("gives its events, and no query, %s", async (_how, content) => {
    const { events } = await parse(content, behindProxy);
    expect(events).toMatchObject(expected);
    expect(JSON.stringify(events)).not.toContain("SECRET");
  });
});

test("a time is written as Date writes it", () => {
  const times = fc.array(fc.oneof(fc.nat(130_000), fc.integer({ min: 0, max: Date.UTC(9999, 11, 31) })));
  fc.assert(
    fc.property(times, (all) => {
      expect(all.map(isoText)).toEqual(all.map((time) => new Date(time).toISOString()));
    }),
  );
});

test("a proxy that is not trusted is the client, with a notice", async () => {
  const { ips, notices } = await parse(`${REQUEST} "-" "-" "203.0.113.99"\n`.repeat(2));
  expect(ips).toEqual(["198.51.100.20", "198.51.100.20"]);
  expect(notices).toEqual([expect.stringContaining("seems to show a proxy")]);
});

test("a server under another syslog tag is read once it is named", async () => {
  const log = `Jan  7 10:00:00 box shop: ${REQUEST}`;
  expect(await parse(log)).toMatchObject({ ips: [], notices: [expect.stringContaining("--program")] });
  expect((await parse(log, { program: ["shop"] })).ips).toEqual(["198.51.100.20"]);
});

test("neither a carriage return nor the second piece of a long Docker message starts a line", async () => {
  const forged = logLine("203.0.113.99", 1e12);
  expect((await parse(`${REQUEST}\r${forged}\n`)).ips).toEqual(["198.51.100.20"]);
  const pieces = [REQUEST.padEnd(16_384, "x"), `${forged}\n`].map((log) =>
    JSON.stringify({ log, stream: "stdout" }),
  );
  expect((await parse(pieces.join("\n"))).ips).toEqual(["198.51.100.20"]);
});

test.each([
  [`{"a":${"[".repeat(30_000)}`, "nested more than 32"],
  [`{"a":"${"x".repeat(3_000_000)}"}`, "longer than 65,536"],
])("a line past a bound is skipped and counted, %#", async (line, reason) => {
  const { ips, reasons, tally } = await parse(`${REQUEST}\n${line}\n${REQUEST}`);
  expect([ips.length, tally.unreadable]).toEqual([2, 1]);
  expect(reasons).toContain(reason);
});

describe("--log-format", () => {
  test("takes the directive as it stands in nginx.conf, and keeps $args out of the line", async () => {
    const logFormat = `log_format own '$time_iso8601 $host $remote_addr: '\n  '$request_method $uri $args $status "$http_user_agent"';`;
    const line = '2030-01-07T10:00:00+00:00 shop.example 198.51.100.20: GET /a t=SECRET 404 "a \\x22b"';
    const { events } = await parse(line, { logFormat });
    expect(events).toMatchObject([
      { ip: "198.51.100.20", host: "shop.example", path: "/a", status: 404, userAgent: 'a "b' },
    ]);
    expect(events[0]!.line).not.toContain("SECRET");
  });

  test("skips a line that a visitor has made fit two addresses", async () => {
    const log = "curl|198.51.100.20|-\nx|203.0.113.99|y|198.51.100.20|-";
    const { ips, reasons } = await parse(log, { logFormat: "$http_user_agent|$remote_addr|$http_referer" });
    expect(ips).toEqual(["198.51.100.20"]);
    expect(reasons).toContain("more than one address");
  });

  test.each([
    [" - [] ", "no $remote_addr"],
    ["$http_x_real_ip $request", "any visitor can make up"],
  ])("refuses %s", (logFormat, cause) => expect(parse("", { logFormat })).rejects.toThrow(cause));
});

test("reads back any address and time, in any zone and whatever follows the request's opening quote", () =>
  fc.assert(
    fc.asyncProperty(
      address,
      fc.integer({ min: 1e8, max: 4e9 }),
      fc.integer({ min: -48, max: 56 }),
      fc.string(),
      async (client, at, quarters, request) => {
        const { events } = await parse(logLine(formatNetwork(client), at * 1000, quarters * 15, request));
        expect(events).toMatchObject([{ ip: formatNetwork(client), at: new Date(at * 1000).toISOString() }]);
      },
    ),
    { ...seeded, numRuns: 300 },
  ));

const everyLine = samples.flatMap(({ lines }) => lines);

test("no user name made of pieces of other lines moves the blame", () => {
  const pieces = [
    "203.0.113.99",
    " ",
    " - - ",
    " from ",
    " port 9",
    " ssh2",
    " [preauth]",
    "sshd[1]: ",
    " | ",
    "]",
    ", ",
    '\\"',
    "[07/Jan/2030:10:00:00 +0000] ",
    "Invalid user ",
  ];
  const name = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
  return fc.assert(
    fc.asyncProperty(name, async (user) => {
      const lines = [
        `Invalid user ${user} from 198.51.100.20 port 1`,
        `Failed password for ${user} from 198.51.100.20 port 2 ssh2`,
        `Connection closed by invalid user ${user} 198.51.100.20 port 3 [preauth]`,
        REQUEST.replace("- -", `- ${user}`),
      ];
      const log = ["", "Jan  7 10:00:00 box sshd[1]: ", "web-1  | "].flatMap((prefix) =>
        lines.map((line) => prefix + line),
      );
      expect(new Set((await parse(log.join("\n"))).ips)).toEqual(new Set(["198.51.100.20"]));
    }),
    { ...seeded, numRuns: 500 },
  );
});

test.each([{}, { logFormat: "combined" }])(
  "damaged lines are read or counted, and never throw, with %o",
  (options) => {
    const damaged = fc
      .tuple(
        fc.constantFrom(...everyLine),
        fc.nat(300),
        fc.nat(20),
        fc.oneof(fc.string(), fc.json({ maxDepth: 1 })),
      )
      .map(([line, at, length, text]) =>
        `${line.slice(0, at)}${text}${line.slice(at + length)}.`.replace(/}\.$/, "}"),
      );
    return fc.assert(
      fc.asyncProperty(fc.array(damaged, { minLength: 20, maxLength: 40 }), async (lines) => {
        const { events, tally } = await parse([REQUEST, ...lines].join("\n"), options);
        const skipped = [...tally.skipped.values()].reduce((sum, { count }) => sum + count, 0);
        expect(new Set(events.map(({ lineNumber }) => lineNumber)).size + skipped).toBe(lines.length + 1);
      }),
      { ...seeded, numRuns: 100 },
    );
  },
);
