import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNetwork, resolveClient } from "@/lib/address";
import { address, contains, net, seeded } from "./arbitraries";

const trusted = [net("10.0.0.0/8"), net("fd00::/8")];

test.each([
  ["an untrusted peer's header is ignored", "192.0.2.1", "203.0.113.7", "192.0.2.1", false],
  [
    "the rightmost untrusted entry is the client",
    "10.0.0.1",
    "198.51.100.1, 203.0.113.7",
    "203.0.113.7",
    false,
  ],
  ["trusted hops are passed over", "10.0.0.1", "203.0.113.7,[fd00::2]:80 , 10.0.0.2", "203.0.113.7", false],
  ["a port is dropped", "::ffff:10.0.0.1", "203.0.113.7:50001", "203.0.113.7", false],
  ["with no header the client is the proxy", "10.0.0.1", undefined, "10.0.0.1", true],
  ["an empty header is no header", "10.0.0.1", "", "10.0.0.1", true],
  [
    "an unreadable entry stops at the last trusted hop",
    "10.0.0.1",
    "192.0.2.1, unknown, 10.0.0.2",
    "10.0.0.2",
    true,
  ],
  ["an empty entry is unreadable", "10.0.0.1", "192.0.2.1,", "10.0.0.1", true],
  ["a range is unreadable", "10.0.0.1", "192.0.2.0/24", "10.0.0.1", true],
  ["when all are trusted the client is the furthest", "10.0.0.1", "10.0.0.3, 10.0.0.2", "10.0.0.3", true],
  ["a leading comma ends the walk", "10.0.0.1", ",10.0.0.2", "10.0.0.2", true],
])("%s", (_name, peer, header, client, isProxy) => {
  expect(resolveClient(net(peer), header, trusted)).toEqual({ address: net(client), isProxy });
});

test("a vouched-for peer is trusted without being listed, but the entries are not", () => {
  const peer = net("192.0.2.1");
  expect(resolveClient(peer, "203.0.113.7, 192.0.2.2", [], true)).toEqual({
    address: net("192.0.2.2"),
    isProxy: false,
  });
  expect(resolveClient(peer, undefined, [], true)).toEqual({ address: peer, isProxy: true });
});

test("nothing that a visitor puts in the header changes who they are", () => {
  const visitor = address.filter((value) => !trusted.some((range) => contains(range, value)));
  const claims = fc.array(fc.oneof(fc.string(), fc.ipV4(), fc.ipV6(), fc.constant("10.0.0.9")));
  const hops = fc.array(fc.constantFrom("10.1.1.1", "10.2.2.2:443", "fd00::7"));
  fc.assert(
    fc.property(visitor, claims, hops, (client, claimed, proxies) => {
      const header = [...claimed, formatNetwork(client), ...proxies].join(", ");
      const expected = { address: client, isProxy: false };
      expect(resolveClient(net("10.0.0.1"), header, trusted)).toEqual(expected);
      expect(resolveClient(client, claimed.join(","), trusted)).toEqual(expected);
    }),
    seeded,
  );
});
