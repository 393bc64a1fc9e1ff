import { InputError } from "@/lib/errors";

/** The fields of Doorward's own CSV and JSON, in the order in which they are written. */
export const EXPORT_FIELDS = [
  ...["id", "site", "watch", "ip", "maskedIp", "abuserId", "counter", "status", "reason"],
  ...["createdAt", "expiresAt", "source", "enforced"],
] as const;

/** A row of a CSV file or an object of a JSON file, by `fieldKey`. */
export type Fields = ReadonlyMap<string, string>;

/** `IP Address`, `ip_address` and `ipAddress` are one name. */
export function fieldKey(name: string): string {
  const lower = name.toLowerCase();
  return /^[a-z\d]*$/.test(lower) ? lower : lower.normalize("NFKC").replace(/[^\p{L}\p{N}]/gu, "");
}

export const EXPORT_KEYS = EXPORT_FIELDS.map(fieldKey);

/** The first line of a plain or nginx export. */
export const EXPORT_HEADING = "# Blocked by Doorward";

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
