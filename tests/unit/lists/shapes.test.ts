import { describe, expect, test } from "vitest";
import { fixture, meaning, read } from "./reading";

const skip = (line, cause) => ({ line, reason: expect.stringContaining(cause) });
const HOUR = 3_600_000;

describe("published shapes", () => {
  test("a netset, less the space that is not public", async () => {
    expect(await read(fixture("level.netset"))).toMatchObject({
      format: "plain",
      entries: [
        { line: 8, ip: "198.51.100.128/27" },
        { line: 9, ip: "203.0.113.9" },
      ],
      skipped: [skip(4, "unspecified"), skip(5, "shared"), skip(6, "link-local"), skip(7, "private")],
    });
  });

  test.each(["hijacked.txt", "hijacked.json"])("%s, with the reference as the reason", async (name) => {
    expect(await meaning(fixture(name))).toEqual({
      entries: [
        { ip: "198.51.100.0/26", reason: "CASE7" },
        { ip: "2001:db8:77::/48", reason: "CASE8" },
      ],
      skipped: [],
    });
  });

  test("an nginx file, where only deny blocks", async () => {
    expect(await read(fixture("blocked.conf"))).toMatchObject({
      format: "nginx",
      entries: [
        { line: 3, ip: "192.0.2.44", reason: "scraper" },
        { line: 5, ip: "2001:db8:5::/64" },
      ],
      skipped: [skip(2, "allow")],
    });
  });

  test("a CSV without a header, whose count and date are no reason and no expiry", async () => {
    expect(await meaning(fixture("sightings.csv"))).toEqual({
      entries: [{ ip: "192.0.2.61" }, { ip: "2001:db8:61::9" }],
      skipped: [],
    });
  });

  test("CrowdSec decisions, of which only bans of addresses and ranges count", async () => {
    expect(await read(fixture("decisions.csv"))).toMatchObject({
      format: "csv",
      entries: [
        { line: 2, ip: "192.0.2.70", reason: "login, guessed", durationMs: 12 * HOUR },
        { line: 3, ip: "198.51.100.192/28", reason: "crawler", durationMs: 2.25 * HOUR },
      ],
      skipped: [skip(4, "captcha"), skip(5, "Country")],
    });
  });

  test("a spreadsheet, naming the columns that are not read", async () => {
    expect(await read(fixture("sheet.csv"))).toMatchObject({
      ignoredColumns: ["Added by"],
      entries: [
        { ip: "192.0.2.80", reason: "Café “wifi” – 5 €", expiresAt: new Date("2031-03-04T00:00:00Z") },
        { ip: "2001:db8:80::/56", reason: "signups, many" },
        { ip: "198.51.100.81", expiresAt: new Date("2031-03-05T10:30:00Z") },
      ],
    });
  });
});

describe("one entry", () => {
  const ip = "192.0.2.0";
  test.each([
    ["192.0.2.0 # see 192.0.2.1, too", { ip, reason: "see 192.0.2.1, too" }],
    ["192.0.2.0// by hand", { ip, reason: "by hand" }],
    ["192.0.2.0\tspam, from https://example.com", { ip, reason: "spam, from https://example.com" }],
    ["192.0.2.0 # ,ip,reason", { ip, reason: ",ip,reason" }],
    ['IP\n"192.0.2.0"\n\x1a', { ip }],
    ["192.0.2.0:8080", { ip }],
    ["[2001:db8::1]", { ip: "2001:db8::1" }],
    ["192.0.2.0 / 24", { ip: `${ip}/24` }],
    ["192.0.2.0/255.255.255.128", { ip: `${ip}/25` }],
    ["192.0.2.0 - 192.0.2.255 ; hosting", { ip: `${ip}/24`, reason: "hosting" }],
    ["2001:db8::-2001:db8::ffff", { ip: "2001:db8::/112" }],
    ["Deny from 192.0.2.0", { ip }],
    ["ip,netmask\n192.0.2.0,255.255.255.0", { ip: `${ip}/24` }],
    ["network,prefix\n192.0.2.0,26", { ip: `${ip}/26` }],
    ["network,address\nExample Telecom,192.0.2.0", { ip }],
    ["Datum;Adresse\nheute;192.0.2.0", { ip }],
    ["# A feed\n# seen,ip,duration\n2030,192.0.2.0,4H\n# end", { ip, durationMs: 4 * HOUR }],
    ["ip,type,expires\n192.0.2.0,spam,never", { ip }],
    ["ip,action,expiration\nIp:192.0.2.0,ban,59m60.52s", { ip, durationMs: HOUR }],
    ["ip,until\n192.0.2.0,2031-01-01T01:00+01:00", { ip, expiresAt: new Date("2031-01-01T00:00Z") }],
    ["7,192.0.2.0,2020-01-01T00:00:00Z,scanner", { ip, reason: "scanner" }],
    ['"192.0.2.0","#N/A"', { ip, reason: "#N/A" }],
    ['["192.0.2.0"]', { ip }],
    [
      '[\n {\n  "ipAddress": "192.0.2.0",\n  "note": "a \\"}] b",\n  "expires": 1924992000\n }\n]',
      { ip, reason: 'a "}] b', expiresAt: new Date("2031-01-01T00:00Z") },
    ],
  ])("%j", async (text, entry) => {
    expect(await meaning(text)).toEqual({ entries: [entry], skipped: [] });
  });

  test("every directive of a line is read", async () => {
    const { entries, skipped } = await meaning("deny 192.0.2.1; deny 192.0.2.2; deny all;");
    expect(entries).toEqual([{ ip: "192.0.2.1" }, { ip: "192.0.2.2" }]);
    expect(skipped).toEqual([expect.stringContaining("everyone")]);
  });
});

describe("a doubtful line is skipped with its cause, and the others are read", () => {
  test.each([
    ["192.0.2.300", "not an address"],
    ["192.000.002.001", "octal"],
    ["192.0.2.0/33", "not an address"],
    ["192.0.2.0/x", "does not start with an address"],
    ["192.0.2.0/0.0.0.255", "not an address"],
    ["192.0.2.255 - 192.0.2.0", "ends before it starts"],
    ["192.0.2.1-9", "not an address"],
    ["192.0.2.1 - 9", "not an address"],
    ["192.0.2.1 192.0.2.2", "more than one address"],
    ["::ffff:127.0.0.1", "loopback"],
    [`192.0.2.1 # ${"x".repeat(200_000)}`, "too long"],
  ])("in a plain list, %#", async (line, cause) => {
    const { entries, skipped } = await read(`203.0.113.1\n${line}\n203.0.113.2`);
    expect(skipped).toEqual([skip(2, cause)]);
    expect(entries.map((entry) => entry.line)).toEqual([1, 3]);
  });

  test.each([
    [",spam,,,", "missing"],
    ["192.0.2.1,,01/02/2031,,", "year first"],
    ["192.0.2.1,,2031-02-30,,", "year first"],
    ["192.0.2.1,,,4,", "duration"],
    ["192.0.2.1,,,6M,", "duration"],
    ["192.0.2.1,,,,cleared", "cleared"],
    ["192.0.2.1,a,b,c,d,e", "6 cells"],
  ])("in a CSV, %j", async (row, cause) => {
    const { entries, skipped } = await read(
      `ip,reason,expires,duration,status\r\n203.0.113.1,"two\r\nlines"\r\n\r\n${row}\r\n203.0.113.2`,
    );
    expect(skipped).toEqual([skip(5, cause)]);
    expect(entries.map((entry) => entry.line)).toEqual([2, 6]);
  });

  test("an address above the header", async () => {
    expect(await read("Server,192.0.2.1\nip,reason\n203.0.113.1,spam")).toMatchObject({
      entries: [{ ip: "203.0.113.1" }],
      skipped: [skip(1, "above the header")],
    });
  });

  test("JSON values without an address", async () => {
    const { skipped } = await read('[\n"192.0.2.1",\n7,\n{"name":"x"}\n]');
    expect(skipped).toEqual([skip(3, "neither"), skip(4, "no address")]);
  });
});
