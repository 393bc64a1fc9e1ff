import { readAddress } from "./address-field";
import { FIELD_NAMES, type Fields } from "./field-names";
import { quoted } from "@/lib/text/excerpt";
import { readDuration, readTime } from "./time-field";
import { Skip, type ListEntry, type Outcome } from "./types";

const NO_END = /^(?:never|permanent|forever|none|null|n\/a|-)$/i;
const NOT_A_BAN =
  /^(?:allow(?:ed|list)?|accept|permit|pass|whitelist(?:ed)?|unban|unblock|captcha|challenge|throttle)$/i;
const ENDED = /^(?:cleared|expired|inactive|disabled|removed|deleted)$/i;

/** Reads a CSV row or JSON object that another tool or a person wrote. */
export function readForeignRecord(fields: Fields, addressKey: string, line: number): Outcome {
  const first = (keys: readonly string[]): string => {
    for (const key of keys) {
      const value = key === addressKey ? undefined : fields.get(key)?.trim();
      if (value) return value;
    }
    return "";
  };

  const objection = whyNoBan(first, addressKey === "value");
  if (objection !== null) return new Skip(line, objection);

  const address = fields.get(addressKey)?.trim() ?? "";
  const mask = /^\/?(\d+|\d+\.[\d.]+)$/.exec(first(FIELD_NAMES.mask))?.[1];
  const network = readAddress(
    mask === undefined || address.includes("/") ? address : `${address}/${mask}`,
    line,
  );
  if (network instanceof Skip) return network;

  const entry: ListEntry = { line, network };
  const reason = first(FIELD_NAMES.reason);
  if (reason !== "") entry.reason = reason;
  return withEnd(entry, first(FIELD_NAMES.expiry), first(FIELD_NAMES.duration));
}

/** In CrowdSec's shape `scope` and `type` have a fixed meaning. Elsewhere a type may be just "spam". */
function whyNoBan(first: (keys: readonly string[]) => string, isCrowdSec: boolean): string | null {
  const scope = isCrowdSec ? first(FIELD_NAMES.scope) : "";
  if (scope !== "" && !/^(?:ip|range)$/i.test(scope))
    return `The scope is ${quoted(scope)}, not ip or range.`;

  const action = first(FIELD_NAMES.action);
  const isBan = scope === "" ? !NOT_A_BAN.test(action) : /^(?:ban)?$/i.test(action);
  if (!isBan) return `The decision is ${quoted(action)}, not a ban.`;

  const status = first(FIELD_NAMES.status);
  if (ENDED.test(status) || NOT_A_BAN.test(status)) return `The status is ${quoted(status)}.`;
  return /^true$/i.test(first(FIELD_NAMES.simulated)) ? "The decision is only simulated." : null;
}

/** An end that cannot be read skips the entry, which would otherwise be blocked for good. */
function withEnd(entry: ListEntry, expiry: string, duration: string): Outcome {
  const text = expiry || duration;
  if (text === "" || NO_END.test(text)) return entry;

  const durationMs = readDuration(text);
  if (durationMs !== null) return Object.assign(entry, { durationMs });
  if (expiry === "") {
    return new Skip(
      entry.line,
      `The duration ${quoted(text)} cannot be read. Write it like 90s, 15m, 4h or 30d, up to ten years.`,
    );
  }
  const expiresAt = readTime(text);
  if (expiresAt !== null) return Object.assign(entry, { expiresAt });
  return new Skip(
    entry.line,
    `The expiry ${quoted(text)} cannot be read. Write it year first, like 2030-01-31 or 2030-01-31T12:00:00Z.`,
  );
}
