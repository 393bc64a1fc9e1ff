import type { ClientError } from "./client-error.ts";
import type { AddressSource } from "./visitor-address.ts";

export interface ClientOptions {
  /** Where this application reaches Doorward. */
  url: string;
  /** An API key with the `client` role. */
  key: string;
  /** Whether visitors get in ("open") or not ("closed") when Doorward gives no verdict. */
  onFailure: "open" | "closed";
  /** Default: the key's site. State it anyway if you use the appeal link, which cannot know the key's. */
  site?: string;
  /** The deadline of each call. Default: 1000. */
  timeoutMs?: number;
  /** Told each time that `onFailure` had to decide. Default: `console.error`. */
  onError?: (error: ClientError) => unknown;
  /** Needed by `visitorAddress` and `proxy`. */
  address?: AddressSource;
  /** Where visitors reach Doorward, for the appeal link. Default: `url`. */
  publicUrl?: string;
}

function isBaseUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, username, password } = new URL(text);
  return /^https?:$/.test(protocol) && username === "" && password === "";
}

function isWithin(value: number, most: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= most;
}

function isAddressSource({ proxies, header }: AddressSource): boolean {
  return header === undefined
    ? isWithin(proxies, Infinity)
    : proxies === undefined && /^[\w-]+$/.test(header);
}

/** A bad option would otherwise fail inside `fetch`, look like an outage, and let everyone in. */
export function checkOptions({
  url,
  key,
  onFailure,
  site,
  timeoutMs,
  address,
  publicUrl,
}: ClientOptions): void {
  const rules: [holds: boolean, message: string][] = [
    [isBaseUrl(url), "url must be an http or https URL with no password"],
    [
      publicUrl === undefined || isBaseUrl(publicUrl),
      "publicUrl must be an http or https URL with no password",
    ],
    [
      typeof key === "string" && /^[!-~]+$/.test(key),
      "key must be an API key, with no spaces or line breaks",
    ],
    [onFailure === "open" || onFailure === "closed", 'onFailure must be "open" or "closed"'],
    [site !== "", "site must not be empty"],
    [
      timeoutMs === undefined || isWithin(timeoutMs, 2 ** 31 - 1),
      "timeoutMs must be a positive whole number",
    ],
    [
      address === undefined || isAddressSource(address),
      "address must be { proxies: 1 or more } or { header }",
    ],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken !== undefined) throw new TypeError(`doorward/client: ${broken[1]}.`);
}
