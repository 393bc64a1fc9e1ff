import { fullPrefix, type Network } from "./network";

/** The fewest CIDR blocks that hold exactly the addresses from `first` to `last`. None if `last` comes first. */
export function blocksBetween(first: Network, last: Network): Network[] {
  const { family } = first;
  if (family !== last.family) return [];
  const bits = fullPrefix(family);
  const end = valueOf(last) + 1n;
  const blocks: Network[] = [];
  for (let start = valueOf(first); start < end;) {
    const aligned = start === 0n ? bits : log2(start & -start);
    const hostBits = Math.min(aligned, log2(end - start));
    const words = first.words.map((_, at) => Number((start >> BigInt(bits - 32 * (at + 1))) & 0xffffffffn));
    blocks.push({ family, words, prefix: bits - hostBits });
    start += 1n << BigInt(hostBits);
  }
  return blocks;
}

function valueOf({ words }: Network): bigint {
  return words.reduce((value, word) => (value << 32n) | BigInt(word), 0n);
}

function log2(value: bigint): number {
  return value.toString(2).length - 1;
}
