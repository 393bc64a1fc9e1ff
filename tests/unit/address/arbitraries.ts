import fc from "fast-check";
import { parseNetwork, widen, type Network } from "@/lib/address";

export const seeded = { seed: 20240611, numRuns: 1000 };

export const net = (text) => parseNetwork(text)!;

// Few distinct values, so that networks often nest and runs of zero groups are common.
const word = fc.oneof(
  fc.constantFrom(0, 1, 0x10000, 0x80000000, 0xc0000200, 0xc0000280, 0xffffffff),
  fc.integer({ min: 0, max: 0xffffffff }),
);

export const ipv4 = word.map((value): Network => ({ family: 4, words: [value], prefix: 32 }));

export const ipv6 = fc
  .array(word, { minLength: 4, maxLength: 4 })
  .filter(([a, b, c]) => !(a === 0 && b === 0 && c === 0xffff))
  .map((words): Network => ({ family: 6, words, prefix: 128 }));

export const address = fc.oneof(ipv4, ipv6);

export const network = fc
  .tuple(address, fc.nat(128))
  .map(([host, prefix]) => widen(host, prefix % (host.prefix + 1)));

/** A network's first and last address as numbers: an oracle that shares no bit tricks with the library. */
export function span({ family, words, prefix }: Network) {
  const first = words.reduce((sum, value) => sum * 2n ** 32n + BigInt(value), 0n);
  return { first, last: first + 2n ** BigInt((family === 4 ? 32 : 128) - prefix) - 1n };
}

export function contains(outer, inner) {
  return (
    outer.family === inner.family &&
    span(outer).first <= span(inner).first &&
    span(inner).last <= span(outer).last
  );
}
