import ipaddr from "ipaddr.js";
import { fullPrefix, widen, type Network } from "./network";

const DOT = 46;
const ZERO = 48;
/** How a dual-stack socket names its IPv4 peers. */
const MAPPED = "::ffff:";
/** Room for brackets, a zone id and a port. Anything longer is refused before a pattern runs over it. */
const LONGEST = 128;

const IPV4_WITH_PORT = /^([\d.]+):(\d{1,5})$/;
const BRACKETED = /^\[([^\]]+)\](?::(\d{1,5}))?$/;
const IPV6_WITH_ZONE = /^([\da-f]*:[\da-f:.]+)(?:%[\w.~-]+)?$/i;
const PREFIX = /^(?:0|[1-9]\d{0,2})$/;

/**
 * Reads one address as sockets, proxies and people write it: with spaces around it, a port, brackets or a
 * zone id. An IPv4-mapped or NAT64 address becomes IPv4. Forms that programs read differently (`1.2.3`, `010.1.1.1`,
 * `0x7f.0.0.1`, `2130706433`) give null.
 */
export function parseAddress(text: string): Network | null {
  const word = dottedQuad(text, text.startsWith(MAPPED) ? MAPPED.length : 0);
  if (word >= 0) return { family: 4, words: [word], prefix: 32 };

  const host = withoutPort(text.trim());
  const address = host === null ? null : parseHost(host);
  return address === null ? null : unmapped(address);
}

/** Reads an address or a CIDR range. Host bits are cleared, and an IPv4-mapped range becomes IPv4. */
export function parseNetwork(text: string): Network | null {
  const slash = text.indexOf("/");
  if (slash < 0) return parseAddress(text);

  const address = parseHost(text.slice(0, slash).trimStart());
  const prefix = text.slice(slash + 1).trimEnd();
  if (address === null || !PREFIX.test(prefix) || Number(prefix) > fullPrefix(address.family)) return null;
  return unmapped(widen(address, Number(prefix)));
}

/** The value of the strict dotted quad that runs from `start` to the end of `text`, or -1. */
function dottedQuad(text: string, start: number): number {
  let value = 0;
  let octet = -1;
  let dots = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === DOT) {
      if (octet < 0 || ++dots > 3) return -1;
      value = value * 256 + octet;
      octet = -1;
      continue;
    }
    const digit = code - ZERO;
    // A digit after a leading zero would be octal to some programs and decimal to others.
    if (digit < 0 || digit > 9 || octet === 0) return -1;
    octet = octet < 0 ? digit : octet * 10 + digit;
    if (octet > 255) return -1;
  }
  return dots === 3 && octet >= 0 ? value * 256 + octet : -1;
}

function withoutPort(text: string): string | null {
  if (text.length > LONGEST) return null;
  const bracketed = BRACKETED.exec(text);
  if (bracketed !== null && !bracketed[1]!.includes(":")) return null;
  const match = bracketed ?? IPV4_WITH_PORT.exec(text);
  if (match === null) return text;
  return Number(match[2] ?? 0) <= 65535 ? match[1]! : null;
}

function parseHost(text: string): Network | null {
  const word = dottedQuad(text, 0);
  if (word >= 0) return { family: 4, words: [word], prefix: 32 };

  const written = text.length > LONGEST ? undefined : IPV6_WITH_ZONE.exec(text)?.[1];
  const hex = written === undefined ? null : withHexTail(written);
  if (hex === null) return null;
  try {
    const { parts } = ipaddr.IPv6.parse(hex);
    const words = [0, 2, 4, 6].map((at) => parts[at]! * 0x10000 + parts[at + 1]!);
    return words.some(Number.isNaN) ? null : { family: 6, words, prefix: 128 };
  } catch {
    return null;
  }
}

/**
 * Rewrites a dotted tail as two groups. Left to ipaddr.js, the tail could be octal or hex, and `::1.2.3.4`
 * would be read as mapped although its other spelling, `::102:304`, is not.
 */
function withHexTail(text: string): string | null {
  if (!text.includes(".")) return text;
  const start = text.lastIndexOf(":") + 1;
  const word = dottedQuad(text, start);
  if (word < 0 || text.indexOf(".") < start) return null;
  return `${text.slice(0, start)}${(word >>> 16).toString(16)}:${(word & 0xffff).toString(16)}`;
}

/** An IPv4 address inside an IPv6 one: mapped (`::ffff:0:0/96`), or translated by NAT64 (`64:ff9b::/96`). */
function unmapped(network: Network): Network {
  const { family, words, prefix } = network;
  if (family === 4 || prefix < 96 || words[1] !== 0) return network;
  const holdsIpv4 = words[0] === 0 ? words[2] === 0xffff : words[0] === 0x64ff9b && words[2] === 0;
  return holdsIpv4 ? { family: 4, words: [words[3]!], prefix: prefix - 96 } : network;
}
