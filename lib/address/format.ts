import ipaddr from "ipaddr.js";
import { fullPrefix, type Network } from "./network";

/** The one spelling of a network (RFC 5952 for IPv6), with a prefix length only for a range. */
export function formatNetwork({ family, words, prefix }: Network): string {
  const address = family === 4 ? formatIpv4(words[0]!) : formatIpv6(words);
  return prefix === fullPrefix(family) ? address : `${address}/${prefix}`;
}

const OCTETS = Array.from({ length: 256 }, (_, octet) => String(octet));
const DOTTED = OCTETS.map((octet) => `${octet}.`);

function formatIpv4(word: number): string {
  return (
    DOTTED[word >>> 24]! + DOTTED[(word >>> 16) & 255]! + DOTTED[(word >>> 8) & 255]! + OCTETS[word & 255]!
  );
}

function formatIpv6(words: readonly number[]): string {
  return new ipaddr.IPv6(words.flatMap((word) => [word >>> 16, word & 0xffff])).toRFC5952String();
}
