import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { parseAddress } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { InputError, isInputError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { closedSpace } from "./judge";

const LOOKUP_MS = 10_000;

export function isWebUrl(text: string, base?: string): boolean {
  return URL.canParse(text, base) && /^https?:$/.test(new URL(text, base).protocol);
}

/** The value stays out of the message, since it may hold a token. */
export const webUrl = field
  .requiredText(2000)
  .refine((text) => isWebUrl(text), "must be a URL that starts with https:// or http://");

/** Those of the host's addresses that Doorward may call. Connect to these, and never resolve the name again. */
export async function permittedAddresses({ hostname }: URL): Promise<LookupAddress[]> {
  const host = hostname.replace(/^\[|\]$|\.$/g, "");
  const found = isIP(host)
    ? [{ address: host, family: isIP(host) }]
    : await withDeadline(lookup(hostname, { all: true }), LOOKUP_MS, "DNS");
  const { outboundAllow } = settings();
  if (outboundAllow.includes(host)) return found;

  const networks = outboundAllow.filter((entry) => typeof entry !== "string");
  const spaceOf = ({ address }: LookupAddress): string | null => {
    const parsed = parseAddress(address);
    return parsed ? closedSpace(parsed, networks) : "unknown";
  };
  const permitted = found.filter((one) => spaceOf(one) === null);
  if (permitted.length > 0) return permitted;
  throw new InputError(
    "url",
    `leads to ${found[0]!.address}, in ${spaceOf(found[0]!)} address space, which Doorward calls only if DOORWARD_OUTBOUND_ALLOW lists it`,
  );
}

/** For a URL that someone has just typed. A name that does not resolve yet passes: each call is judged anyway. */
export async function refuseClosedUrl(url: string): Promise<void> {
  await permittedAddresses(new URL(url)).catch((error: unknown) => {
    if (isInputError(error)) throw error;
  });
}
