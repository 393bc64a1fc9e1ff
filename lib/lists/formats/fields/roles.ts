import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text/excerpt";
import { fieldKey } from "./export-fields";

/** What other tools and people call each field, best first, as `fieldKey` writes it. */
const NAMES = {
  address: `ip ipaddress ipaddr ips ipaddresses cidr iprange ipv4 ipv6 address addresses network range subnet prefix
    value clientip remoteip sourceip srcip host scopevalue ipprefix ipv4prefix ipv6prefix attacker attackerip
    remoteaddr bannedip blockedip start startip ipstart startaddress rangestart firstip ipfrom fromip first`,
  last: "last endip ipend endaddress rangeend lastip ipto toip",
  prefix:
    "prefixlength prefixlen netmask subnetmask mask masklen masklength maskbits bits netblock cidrlength",
  reason: "reason comment comments note notes description scenario sblid",
  expires: "expiresat expires expiry expiration expirydate expirationdate until validuntil end",
  duration: "duration banduration banlength",
  seconds: "seconds ttl timeout bantime expiresin",
  since: "timeofban",
  starts: "startsat validfrom notbefore effectivefrom",
  action: "action verdict decision remediation disposition",
  kind: "type status state mode policy list listtype access rule",
  scope: "scope",
  active:
    "active enabled enforced blocked block banned ban deny denied blacklisted blocklisted listed malicious",
  inactive: `inactive simulated disabled deleted removed revoked expired cleared allow allowed whitelist whitelisted
    allowlist allowlisted trusted exempt ignored unbanned unblocked falsepositive dryrun nomatch negated`,
  score: "abuseconfidencescore",
};

/** `ignore` is known to change nothing. The cells of an `unknown` column are looked at in case they do. */
export type Role = keyof typeof NAMES | "exported" | "ignore" | "unknown";

export interface Column {
  at: number;
  /** Empty in a file without a header. */
  name: string;
  key: string;
  role: Role;
}

/** The roles that the user gave, by `fieldKey` of the column's name or by its number. */
export type NamedColumns = ReadonlyMap<string, Role>;

const ROLES = new Map(
  Object.entries(NAMES).flatMap(([role, keys]) =>
    keys.split(/\s+/).map((key) => [key, role as Role] as const),
  ),
);
const RANKS = [...ROLES.keys()];

const PATTERNS: readonly [RegExp, Role][] = [
  [
    /^(?:ttl|timeout|(?:ban|block)?(?:duration|time|length)|expiresin|remaining|timeleft)(?:in)?(?:s|secs?|seconds)$/,
    "seconds",
  ],
  [
    /expir|until|^till$|^valid(?:to|thr)|notafter|^(?:ban|block)?ends?(?:at|on|date|time)?$|^(?:unban(?:ned)?|unblock(?:ed)?|released?|removed?|deleted?|revoked|cleared|lifted)(?:at|on|date|time|after)$/,
    "expires",
  ],
  [
    /duration|^ttl|^timeout|lifetime|remaining|timeleft|^(?:ban|block)(?:ned|ed)?(?:for|period|days|hours|minutes)$|^(?:days|hours|minutes)$/,
    "duration",
  ],
  [
    /count$|hits|attempts|events|attacks|reports|failures|seen|created|added|updated|reported|^(?:date|time|timestamp|age|id|asn?|port)$|^last|^first/,
    "ignore",
  ],
];

const CHOICES = "address, last, prefix, reason, expires, duration, seconds, action, active or ignore";

export function roleOf(key: string): Role {
  const flag = key.startsWith("is") ? ROLES.get(key.slice(2)) : undefined;
  if (flag === "active" || flag === "inactive") return flag;
  if (key === "timestamps" || key === "times") return "ignore";
  return ROLES.get(key) ?? PATTERNS.find(([pattern]) => pattern.test(key.slice(0, 60)))?.[1] ?? "unknown";
}

/** Of two columns with one role, the lower is read first. */
export function rankOf({ key }: Column): number {
  const rank = RANKS.indexOf(key);
  return rank < 0 ? RANKS.length : rank;
}

/** Reads `address,prefix,ignore` (in the file's order) or `attacker=address,3=ignore` (by name or number). */
export function parseColumns(text: string): NamedColumns {
  return new Map(
    text.split(",").map((part, at) => {
      const equals = part.lastIndexOf("=");
      const word = fieldKey(part.slice(equals + 1));
      const role = word === "" || word === "ignore" ? "ignore" : word === "prefix" ? word : roleOf(word);
      if (role === "unknown")
        throw new InputError("columns", `${quoted(part.slice(equals + 1))} is not one of ${CHOICES}.`);
      return [equals < 0 ? String(at + 1) : fieldKey(part.slice(0, equals)), role];
    }),
  );
}
