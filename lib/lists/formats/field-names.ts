import { InputError } from "@/lib/errors";

/** What other tools and people call each field, best first, as `fieldKey` writes it. */
export const FIELD_NAMES = {
  address: [
    ...[
      "ip",
      "ipaddress",
      "ipaddr",
      "ips",
      "ipaddresses",
      "cidr",
      "iprange",
      "ipv4",
      "ipv6",
      "address",
      "addresses",
    ],
    ...["network", "range", "subnet", "prefix", "value", "clientip", "remoteip", "sourceip", "srcip", "host"],
  ],
  mask: ["prefixlength", "prefix", "netmask", "subnetmask", "mask", "cidr"],
  reason: ["reason", "comment", "comments", "note", "notes", "description", "scenario", "sblid"],
  expiry: [
    "expiresat",
    "expires",
    "expiry",
    "expiration",
    "expirydate",
    "expirationdate",
    "until",
    "validuntil",
  ],
  duration: ["duration", "banduration", "banlength"],
  action: ["action", "type"],
  scope: ["scope"],
  status: ["status"],
  simulated: ["simulated"],
} as const;

/** The fields of Doorward's own CSV and JSON, in the order in which they are written. */
export const EXPORT_FIELDS = [
  ...["id", "site", "watch", "ip", "maskedIp", "abuserId", "counter", "status", "reason"],
  ...["createdAt", "expiresAt", "source", "enforced"],
] as const;

/** A row of a CSV file or an object of a JSON file, by `fieldKey`. */
export type Fields = ReadonlyMap<string, string>;

/** `IP Address`, `ip_address` and `ipAddress` are one name. */
export function fieldKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export const EXPORT_KEYS = EXPORT_FIELDS.map(fieldKey);
export const KNOWN_KEYS: ReadonlySet<string> = new Set([
  ...Object.values(FIELD_NAMES).flat(),
  ...EXPORT_KEYS,
]);

/** Whether these are the fields of Doorward's own export. One without addresses is refused. */
export function isOwnExport(keys: { has(key: string): boolean }): boolean {
  if (!keys.has("maskedip")) return false;
  if (!keys.has("ip")) {
    throw new InputError(
      "file",
      "It was exported by someone who may not read addresses, so it has maskedIp but no ip, and importing it " +
        "would block whole networks. Export it again as a moderator or an admin.",
    );
  }
  return ["site", "watch", "counter", "status", "createdat"].every((key) => keys.has(key));
}
