import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  countingNetwork,
  coveringNetworks,
  covers,
  formatNetwork,
  maskNetwork,
  networkOfKey,
  overlaps,
  rangeKey,
  rangeKeyBounds,
  specialSpace,
  widen,
} from "@/lib/address";
import { contains, net, network, seeded, span } from "./arbitraries";

describe("networks", () => {
  test("widening never narrows", () => {
    expect(widen(net("192.0.2.200"), 25)).toEqual(net("192.0.2.128/25"));
    expect(widen(net("192.0.0.0/16"), 24)).toEqual(net("192.0.0.0/16"));
    expect(() => widen(net("192.0.2.1"), -1)).toThrow("prefix length");
  });

  test("the mask is the /24 or /48, or a range that is wider", () => {
    const masked = ["198.51.100.7", "198.51.0.0/16", "2001:db8:a:b::1"].map((text) =>
      formatNetwork(maskNetwork(net(text))),
    );
    expect(masked).toEqual(["198.51.100.0/24", "198.51.0.0/16", "2001:db8:a::/48"]);
  });

  test("IPv4 counts by address and IPv6 by range", () => {
    expect(countingNetwork(net("192.0.2.1"), 16)).toEqual(net("192.0.2.1"));
    expect(countingNetwork(net("2001:db8:0:1:2::3"), 64)).toEqual(net("2001:db8:0:1::/64"));
  });

  test("covers and overlaps agree with comparing first and last addresses", () => {
    fc.assert(
      fc.property(network, network, (a, b) => {
        expect(covers(a, b)).toBe(contains(a, b));
        expect(overlaps(a, b)).toBe(
          a.family === b.family && span(a).first <= span(b).last && span(b).first <= span(a).last,
        );
      }),
      seeded,
    );
  });

  test("the covering networks run from the network itself to everything", () => {
    expect(coveringNetworks(net("192.0.0.0/2")).map(formatNetwork)).toEqual([
      "192.0.0.0/2",
      "128.0.0.0/1",
      "0.0.0.0/0",
    ]);
  });
});

describe("range keys", () => {
  test("have a fixed shape", () => {
    expect(rangeKey(net("192.0.2.0/24"))).toBe("4c000020018");
    expect(rangeKey(net("2001:db8::1"))).toBe("620010db800000000000000000000000180");
  });

  test.each(["", "4c00002001", "5c000020018", "4C000020018"])("%j is no key", (key) => {
    expect(() => networkOfKey(key)).toThrow("not a range key");
  });

  test("read back, and lie within a network's bounds exactly when they are inside it", () => {
    fc.assert(
      fc.property(network, network, fc.nat(128), (a, b, prefix) => {
        expect(networkOfKey(rangeKey(a))).toEqual(a);
        for (const [outer, inner] of [
          [a, b],
          [a, widen(a, prefix)],
          [widen(a, prefix), a],
        ] as const) {
          const { first, last } = rangeKeyBounds(outer);
          expect(first <= rangeKey(inner) && rangeKey(inner) <= last).toBe(contains(outer, inner));
        }
      }),
      seeded,
    );
  });
});

describe("specialSpace", () => {
  test.each([
    ["loopback", ["127.9.9.9", "::1", "::ffff:127.0.0.1", "126.0.0.0/7"]],
    ["private", ["10.1.2.3", "172.31.255.255", "192.168.0.0/24", "8.0.0.0/6", "fd00::/8"]],
    ["link-local", ["169.254.1.1", "fe80::1"]],
    ["shared", ["100.64.0.0", "100.127.255.255"]],
    ["multicast", ["224.0.0.0/3", "ff02::1"]],
    ["unspecified", ["0.0.0.0", "0.0.0.0/8", "::"]],
    [null, ["192.0.2.0/24", "198.51.100.7", "203.0.113.0/24", "2001:db8::/32", "172.32.0.0", "100.128.0.0"]],
  ])("%s: %j", (space, networks) => {
    expect(networks.map((text) => specialSpace(net(text)))).toEqual(networks.map(() => space));
  });
});
