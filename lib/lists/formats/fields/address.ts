import { formatNetwork, type Network, parseAddress, parseNetwork, rangeKey } from "@/lib/address";
import { quoted } from "@/lib/text/excerpt";
import { type Draft, Exception, type Outcome, Skip } from "../types";

export const LOOKS_LIKE_ADDRESS = /\d\.\d{1,3}\.\d{1,3}\.\d|[\da-f]::|(?::[\da-f]{1,4}){4}/i;

const DASH_RANGE = /^([\da-f.:]+)\s*[-–]\s*([\da-f.:]+)$/i;
const NETMASK = /^([\d.]+)\/(\d+\.[\d.]+)$/;
/** How `cscli decisions list` writes an address. */
const SCOPE = /^(?:ip|range):/i;
const NINE = 57;
const LONGEST = 200;
/** `192.0.2.7/24` is a usual way to name an address's network. Wider than this, a digit is more likely missing. */
const WIDEST_AROUND_HOST = { 4: 16, 6: 48 };

/** Reads an address as lists write it: also with a netmask, or as `first - last`. */
export function readAddress(text: string, line: number, reason = ""): Outcome {
  const read = text.length > LONGEST ? null : readSpan(text, line);
  if (read === null) {
    if (text === "") return new Skip(line, "The address is missing.", true);
    const hint = /^(\d+\.){0,3}0\d/.test(text) ? " A leading zero may mean octal: remove it." : "";
    return new Skip(line, `${quoted(text)} is not an address or range.${hint}`, true);
  }
  if (reason !== "" && !(read instanceof Skip)) read.reason = reason;
  return read;
}

export function isAddress(text: string): boolean {
  return text.length <= LONGEST && readSpan(text.trim(), 0) !== null;
}

/** The outcome of a line that lets `text` in. */
export function readException(text: string, line: number, why: string): Skip {
  const spared = readAddress(text, line);
  return spared instanceof Skip ? new Skip(line, why) : new Exception(line, why, spared);
}

/** The prefix length of a netmask such as `255.255.255.0`. */
export function prefixOfMask(text: string): number | null {
  const mask = /^[\d.]+$/.test(text) ? parseAddress(text)?.words[0] : undefined;
  const bits = mask?.toString(2).padStart(32, "0") ?? "";
  // A mask of zeros is also the inverted mask of a single host, so it is refused with the other inverted ones.
  return /^1+0*$/.test(bits) ? bits.lastIndexOf("1") + 1 : null;
}

/** Where nothing says that it is one, only a mask that no host could have as its address. */
export function isNetmask(text: string): boolean {
  return text.startsWith("255.") && prefixOfMask(text) !== null;
}

/** Apache and TCP wrappers name a network by its first numbers: `192.0.2.` is 192.0.2.0/24. */
export function completed(text: string): string {
  if (!/^\d{1,3}(?:\.\d{1,3}){0,2}\.?$/.test(text)) return text;
  const octets = text.split(".").filter(Boolean);
  return `${[...octets, 0, 0, 0].slice(0, 4).join(".")}/${octets.length * 8}`;
}

/** For the formats that pad each number to three digits, and mean no octal by it. */
export function unpadded(text: string): string {
  return text.includes(":") ? text : text.replace(/\b0+(?=\d)/g, "");
}

export function hasHostBits(address: string, network: Network): boolean {
  return parseAddress(address)?.words.some((word, at) => word !== network.words[at]) ?? false;
}

function readSpan(written: string, line: number): Draft | Skip | null {
  const text = written.charCodeAt(0) <= NINE ? written : written.replace(SCOPE, "");
  const network = parseNetwork(text) ?? withNetmask(text);
  if (network !== null) {
    const { family, prefix } = network;
    if (prefix >= WIDEST_AROUND_HOST[family] || !hasHostBits(text.split("/")[0]!, network))
      return { line, network };
    return new Skip(
      line,
      `${quoted(text)} is likely a typo: it would block all of ${formatNetwork(network)}. If that is meant, write it so.`,
    );
  }

  const [first, last] = DASH_RANGE.exec(text)?.slice(1).map(parseAddress) ?? [];
  if (!first || !last) return null;
  if (first.family !== last.family) return new Skip(line, `${quoted(text)} mixes IPv4 and IPv6.`);
  if (rangeKey(first) > rangeKey(last)) return new Skip(line, `${quoted(text)} ends before it starts.`);
  return { line, network: first, last };
}

function withNetmask(text: string): Network | null {
  const match = NETMASK.exec(text);
  const prefix = match === null ? null : prefixOfMask(match[2]!);
  return prefix === null ? null : parseNetwork(`${match![1]}/${prefix}`);
}
