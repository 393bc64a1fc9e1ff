/**
 * Where the visitor's address can be believed. Next.js passes on whatever headers a visitor sends, so there
 * is no default, and the application must be reachable only through the proxies or platform stated here.
 */
export type AddressSource =
  /** How many proxies stand in front, each of which appends its peer to `X-Forwarded-For`. */
  | { proxies: number; header?: never }
  /** A header that the platform overwrites with one address, such as `cf-connecting-ip`. */
  | { header: string; proxies?: never };

export interface HeaderReader {
  get(name: string): string | null | undefined;
}

const octet = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const ipv4WithPort = new RegExp(`^((?:${octet}\\.){3}${octet})(?::\\d{1,5})?$`);

/** Some proxies add the port, and brackets around IPv6. */
function readAddress(entry: string): string | undefined {
  const ipv4 = ipv4WithPort.exec(entry)?.[1];
  if (ipv4 !== undefined) return ipv4;
  const ipv6 = /^\[(.+)\](?::\d{1,5})?$/.exec(entry)?.[1] ?? entry;
  return /^[\da-f:.]+$/i.test(ipv6) && URL.canParse(`http://[${ipv6}]`) ? ipv6 : undefined;
}

export function visitorAddress(headers: HeaderReader, source: AddressSource): string | undefined {
  // Counted from the right, since everything further left is the visitor's own writing.
  const entry =
    source.header === undefined
      ? headers.get("x-forwarded-for")?.split(",").at(-source.proxies)
      : headers.get(source.header);
  return entry ? readAddress(entry.trim()) : undefined;
}
