import { createHash } from "node:crypto";
import { formatNetwork, fullPrefix, networkOfKey } from "@/lib/address";

/** A block, as CrowdSec's bouncers know it. */
export interface Decision {
  id: number;
  origin: string;
  scenario: string;
  scope: "Ip" | "Range";
  type: "ban";
  value: string;
  /** The time left, as a Go duration. */
  duration: string;
}

/** Go has no duration without an end. */
const TEN_YEARS = "87600h";

/** `end` is null for a decision that is taken back. */
export function decisionOf(key: string, end: number | null, now: number): Decision {
  const range = networkOfKey(key);
  return {
    // The same for a value on every instance, and when it is taken back.
    id:
      range.family === 4
        ? range.words[0]! * 64 + range.prefix + 1
        : 2 ** 48 + createHash("sha256").update(key).digest().readUIntBE(0, 6),
    origin: "doorward",
    scenario: "doorward/block",
    scope: range.prefix === fullPrefix(range.family) ? "Ip" : "Range",
    type: "ban",
    value: formatNetwork(range),
    duration: end === Infinity ? TEN_YEARS : `${Math.max(1, Math.floor(((end ?? now) - now) / 1000))}s`,
  };
}
