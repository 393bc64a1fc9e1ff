import { overlaps, type Network } from "./network";
import { parseNetwork } from "./parse";

export type SpecialSpace = "loopback" | "private" | "link-local" | "shared" | "multicast" | "unspecified";

const RANGES: readonly (readonly [SpecialSpace, string])[] = [
  ["loopback", "127.0.0.0/8"],
  ["loopback", "::1"],
  ["private", "10.0.0.0/8"],
  ["private", "172.16.0.0/12"],
  ["private", "192.168.0.0/16"],
  ["private", "fc00::/7"],
  ["private", "fec0::/10"],
  ["link-local", "169.254.0.0/16"],
  ["link-local", "fe80::/10"],
  ["shared", "100.64.0.0/10"],
  ["multicast", "224.0.0.0/4"],
  ["multicast", "ff00::/8"],
  ["unspecified", "0.0.0.0/8"],
  ["unspecified", "::"],
];

const SPACES = RANGES.map(([name, range]) => ({ name, range: parseNetwork(range)! }));

/**
 * The kind of non-public space that a network touches, if any. Blocking such space tends to shut out one's
 * own proxies and health checks. Documentation ranges harm nobody and count as ordinary.
 */
export function specialSpace(network: Network): SpecialSpace | null {
  for (const { name, range } of SPACES) {
    if (overlaps(range, network)) return name;
  }
  return null;
}
