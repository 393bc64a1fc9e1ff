import { countingNetwork, fullPrefix, type Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";

/** The IPv4 address, or the IPv6 network that counts as one. Null for a range that holds several visitors. */
export function visitorOf(network: Network): Network | null {
  const { ipv6Prefix } = settings();
  const prefix = network.family === 4 ? fullPrefix(4) : ipv6Prefix;
  return network.prefix < prefix ? null : countingNetwork(network, ipv6Prefix);
}
