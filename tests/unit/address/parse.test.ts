import { isIP } from "node:net";
import fc from "fast-check";
import ipaddr from "ipaddr.js";
import { describe, expect, test } from "vitest";
import { formatNetwork, parseAddress, parseNetwork } from "@/lib/address";
import { ipv6, network, seeded } from "./arbitraries";

describe("parseAddress", () => {
  test.each([
    ["192.0.2.1", "192.0.2.1"],
    ["0.0.0.0", "0.0.0.0"],
    ["255.255.255.255", "255.255.255.255"],
    [" \t192.0.2.1 ", "192.0.2.1"],
    ["203.0.113.7:50001", "203.0.113.7"],
    ["::ffff:192.0.2.1", "192.0.2.1"],
    ["::FFFF:C000:0201", "192.0.2.1"],
    ["0:0:0:0:0:ffff:192.0.2.1", "192.0.2.1"],
    ["[::ffff:192.0.2.1]:443", "192.0.2.1"],
    ["2001:0DB8:0000:0000:0000:0000:0000:0001", "2001:db8::1"],
    ["[2001:db8::1]", "2001:db8::1"],
    ["[2001:db8::1]:8080", "2001:db8::1"],
    ["fe80::1%br-lan.2", "fe80::1"],
    ["[fe80::1%25eth0]:80", "fe80::1"],
    ["2001:db8:0:0:1:0:0:1", "2001:db8::1:0:0:1"],
    ["2001:db8::1:1:1:1:1", "2001:db8:0:1:1:1:1:1"],
    ["64:ff9b::192.0.2.1", "192.0.2.1"],
    ["::192.0.2.1", "::c000:201"],
    ["::", "::"],
  ])("reads %j as %s", (text, canonical) => {
    expect(formatNetwork(parseAddress(text)!)).toBe(canonical);
  });

  test.each([
    ...["", " ", "unknown", "1.2.3", "1.2.3.4.5", "1.2.3.", ".1.2.3", "1..2.3", "256.1.1.1", "1.2.3.4 5"],
    ...["010.1.1.1", "1.1.1.00", "0x7f.0.0.1", "0x7f000001", "2130706433", "١.٢.٣.٤"],
    ...["1.2.3.4:", "1.2.3.4:65536", "1.2.3.4:http", "[1.2.3.4]", "1.2.3.4%eth0", "1.2.3.4/32"],
    ...["::ffff:010.1.1.1", "::ffff:1.2.3", "1::2::3", "12345::", "1:2:3:4:5:6:7", "[::1", "[::1]:", "::1%"],
  ])("refuses %j", (text) => {
    expect(parseAddress(text)).toBeNull();
  });

  test("agrees with ipaddr.js on the value of any address", () => {
    fc.assert(
      fc.property(fc.oneof(fc.ipV4(), fc.ipV6()), (text) => {
        // ipaddr.js takes `::a.b.c.d` for a mapped address; `0::a.b.c.d` is the same address without the quirk.
        const bytes = Buffer.from(ipaddr.process(text.replace(/^::(?=\d+\.)/, "0::")).toByteArray());
        const words = Array.from({ length: bytes.length / 4 }, (_, at) => bytes.readUInt32BE(at * 4));
        expect(parseAddress(text)?.words).toEqual(words);
      }),
      seeded,
    );
  });

  test("accepts the same near-addresses as node:net", () => {
    const damaged = fc
      .tuple(
        fc.oneof(fc.ipV4(), fc.ipV6()),
        fc.nat(40),
        fc.nat(3),
        fc.constantFrom("", ":", "::", ".", "0", "f", "g"),
      )
      .map(([text, at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut))
      .filter((text) => !/^[\d.]+:\d+$/.test(text));
    fc.assert(
      fc.property(damaged, (text) => (parseAddress(text) !== null) === (isIP(text) !== 0)),
      { ...seeded, numRuns: 20_000 },
    );
  });

  test("gives one address for every spelling", () => {
    fc.assert(
      fc.property(ipv6, (address) => {
        const short = formatNetwork(address);
        const long = ipaddr.IPv6.parse(short)
          .parts.map((part) => part.toString(16).toUpperCase().padStart(4, "0"))
          .join(":");
        for (const text of [short, long, `[${short}]`, ` [${long}%eth0]:443 `]) {
          expect(parseAddress(text)).toEqual(address);
        }
      }),
      seeded,
    );
  });
});

describe("parseNetwork", () => {
  test.each([
    ["192.0.2.77/24", "192.0.2.0/24"],
    [" 192.0.2.77/32 ", "192.0.2.77"],
    ["192.0.2.77/0", "0.0.0.0/0"],
    ["192.0.2.77:80", "192.0.2.77"],
    ["2001:DB8:a:b::1/48", "2001:db8:a::/48"],
    ["::ffff:192.0.2.77/120", "192.0.2.0/24"],
    ["::ffff:0:0/96", "0.0.0.0/0"],
    ["::ffff:192.0.2.77/95", "::fffe:0:0/95"],
  ])("reads %j as %s", (text, canonical) => {
    expect(formatNetwork(parseNetwork(text)!)).toBe(canonical);
  });

  test.each([
    "192.0.2.0/",
    "192.0.2.0/33",
    "192.0.2.0/-1",
    "192.0.2.0/024",
    "192.0.2/24",
    "::/129",
    "/8",
    "1.2.3.4/8/8",
    "1.2.3.4:80/8",
  ])("refuses %j", (text) => {
    expect(parseNetwork(text)).toBeNull();
  });

  test("reads back whatever formatNetwork writes", () => {
    fc.assert(
      fc.property(network, (value) => {
        expect(parseNetwork(formatNetwork(value))).toEqual(value);
      }),
      seeded,
    );
  });
});
