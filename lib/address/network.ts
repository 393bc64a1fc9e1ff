/** An address or a range. An address is the network with a full prefix: /32 or /128. */
export type Network = {
  readonly family: 4 | 6;
  /** One (IPv4) or four (IPv6) unsigned 32-bit words, most significant first, with the host bits zero. */
  readonly words: readonly number[];
  readonly prefix: number;
};

export function fullPrefix(family: 4 | 6): number {
  return family === 4 ? 32 : 128;
}

/** The bits of the word at `index` that belong to a prefix of this length. */
export function wordMask(prefix: number, index: number): number {
  const bits = prefix - index * 32;
  // Shifts count modulo 32, so both ends need their own case.
  if (bits <= 0) return 0;
  return bits >= 32 ? 0xffffffff : (0xffffffff << (32 - bits)) >>> 0;
}

/** The network of this prefix length around `network`, or `network` itself if it is already that wide. */
export function widen(network: Network, prefix: number): Network {
  if (!Number.isInteger(prefix) || prefix < 0) {
    throw new RangeError(`A prefix length is a whole number from 0 up, not ${prefix}.`);
  }
  if (network.prefix <= prefix) return network;
  const words = network.words.map((word, index) => (word & wordMask(prefix, index)) >>> 0);
  return { family: network.family, words, prefix };
}

/** What someone who may not read addresses is shown: the /24 or /48. */
export function maskNetwork(network: Network): Network {
  return widen(network, network.family === 4 ? 24 : 48);
}

/** What attempts are counted against. One IPv6 subscriber holds a whole range, so that range counts as one. */
export function countingNetwork(address: Network, ipv6Prefix: number): Network {
  return address.family === 4 ? address : widen(address, ipv6Prefix);
}

export function covers(outer: Network, inner: Network): boolean {
  if (outer.family !== inner.family || outer.prefix > inner.prefix) return false;
  for (let index = 0; index < outer.words.length; index++) {
    if ((inner.words[index]! & wordMask(outer.prefix, index)) >>> 0 !== outer.words[index]) return false;
  }
  return true;
}

/** Two networks are either apart or nested, so sharing an address means that one covers the other. */
export function overlaps(a: Network, b: Network): boolean {
  return covers(a, b) || covers(b, a);
}

/** `network` and every wider one around it, narrowest first. */
export function coveringNetworks(network: Network): Network[] {
  return Array.from({ length: network.prefix + 1 }, (_, step) => widen(network, network.prefix - step));
}
