import { covers, type Network, parseNetwork, type SpecialSpace, specialSpace } from "@/lib/address";

export type ClosedSpace = SpecialSpace | "reserved";

const range = (text: string): Network => parseNetwork(text)!;
/** The last is the address at which Azure's machines reach their host. */
const RESERVED = ["192.0.0.0/24", "198.18.0.0/15", "240.0.0.0/4", "168.63.129.16"].map(range);
const GLOBAL_IPV6 = range("2000::/3");
const SIX_TO_FOUR = range("2002::/16");
const TEREDO = range("2001::/32");

/** Why Doorward does not call an address, or null if it does. `allowed` is from `DOORWARD_OUTBOUND_ALLOW`. */
export function closedSpace(address: Network, allowed: Network[] = []): ClosedSpace | null {
  if (allowed.some((network) => covers(network, address))) return null;
  const space = specialSpace(address);
  if (space !== null) return space;
  if (address.family === 4) return RESERVED.some((network) => covers(network, address)) ? "reserved" : null;
  // This takes in the IPv4-compatible and translated forms, and a network's own NAT64 prefix.
  if (!covers(GLOBAL_IPV6, address)) return "reserved";
  return (
    tunnelledIpv4(address)
      .map((word) => closedSpace({ family: 4, words: [word >>> 0], prefix: 32 }))
      .find((inner) => inner !== null) ?? null
  );
}

/** Where 6to4, Teredo or ISATAP would carry a packet. Mapped and NAT64 addresses are IPv4 once they are parsed. */
function tunnelledIpv4(address: Network): number[] {
  const [first, second, third, last] = address.words as [number, number, number, number];
  return [
    ...(covers(SIX_TO_FOUR, address) ? [(first << 16) | (second >>> 16)] : []),
    ...(covers(TEREDO, address) ? [second, ~last] : []),
    ...((third & ~0x03000000) === 0x5efe ? [last] : []),
  ];
}
