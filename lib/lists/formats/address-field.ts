import {
  fullPrefix,
  overlaps,
  parseAddress,
  parseNetwork,
  rangeKey,
  rangeKeyBounds,
  widen,
  type Network,
} from "@/lib/address";
import { quoted } from "@/lib/text/excerpt";
import { Skip } from "./types";

const DASH_RANGE = /^([\da-f.:]+)\s*[-–]\s*([\da-f.:]+)$/i;
const NETMASK = /^([\d.]+)\/(\d+\.[\d.]+)$/;
/** How `cscli decisions list` writes an address. */
const SCOPE = /^(?:ip|range):/i;

/** Reads an address as lists write it: also with a netmask, or as a `first - last` that is one CIDR range. */
export function readAddress(text: string, line: number): Network | Skip {
  const network = parseNetwork(text) ?? parseNetwork(text.replace(SCOPE, "")) ?? withNetmask(text);
  if (network !== null) return network;

  const [first, last] = DASH_RANGE.exec(text)?.slice(1).map(parseAddress) ?? [];
  if (first && last) {
    return (
      rangeBetween(first, last) ??
      new Skip(line, `${quoted(text)} is not one CIDR range. Write it as ranges such as 192.0.2.0/25.`)
    );
  }
  if (text === "") return new Skip(line, "The address is missing.", true);
  const hint = /^(\d+\.){0,3}0\d/.test(text) ? " A leading zero may mean octal: remove it." : "";
  return new Skip(line, `${quoted(text)} is not an address or range.${hint}`, true);
}

export function isAddress(text: string): boolean {
  const read = readAddress(text.trim(), 0);
  return !(read instanceof Skip && read.unreadable);
}

function withNetmask(text: string): Network | null {
  const match = NETMASK.exec(text);
  const mask = match === null ? undefined : parseAddress(match[2]!)?.words[0];
  if (mask === undefined) return null;
  const bits = mask.toString(2).padStart(32, "0");
  // A mask of zeros is also the inverted mask of a single host, so it is refused with the other inverted ones.
  return /^1+0*$/.test(bits) ? parseNetwork(`${match![1]}/${bits.lastIndexOf("1") + 1}`) : null;
}

function rangeBetween(first: Network, last: Network): Network | null {
  if (first.family !== last.family) return null;
  let range = first;
  for (let prefix = fullPrefix(first.family); !overlaps(range, last); prefix--) range = widen(first, prefix);
  const startsAtFirst = range.words.every((word, at) => word === first.words[at]);
  return startsAtFirst && rangeKeyBounds(range).last === rangeKey(last) ? range : null;
}
