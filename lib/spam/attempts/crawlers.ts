import { Resolver } from "node:dns/promises";
import { formatNetwork, type Network, parseAddress } from "@/lib/address";
import { settings } from "@/lib/config/settings";

/** Each engine's name in a user agent, and the domains that it says its crawlers' addresses resolve to. */
const ENGINES = [
  {
    claim: /googlebot|google-inspectiontool|googleother|storebot-google|adsbot-google|mediapartners-google/i,
    host: /\.googlebot\.com$|^rate-limited-proxy-[^.]+\.google\.com$/,
  },
  { claim: /bingbot|msnbot|bingpreview|adidxbot/i, host: /\.search\.msn\.com$/ },
  { claim: /applebot/i, host: /\.applebot\.apple\.com$/ },
  { claim: /yandex\w*\//i, host: /\.yandex\.(com|net|ru)$/ },
  { claim: /baiduspider/i, host: /\.baidu\.(com|jp)$/ },
  { claim: /yahoo! slurp/i, host: /\.crawl\.yahoo\.net$/ },
];

const REMEMBERED_MS = 3_600_000;
const MOST_REMEMBERED = 10_000;
const remembered = new Map<string, { until: number; name: Promise<string | null> }>();

/**
 * The host name of a visitor who claims to be a major search engine and is: its address resolves to a name of that
 * engine, and the name back to the address. Null for anyone else. Throws when DNS gives no answer either way.
 */
export function crawlerName(address: Network, userAgent = ""): Promise<string | null> {
  const engine = ENGINES.findIndex(({ claim }) => claim.test(userAgent));
  if (engine < 0) return Promise.resolve(null);
  const key = `${engine} ${formatNetwork(address)}`;
  const known = remembered.get(key);
  if (known && known.until > Date.now()) return known.name;
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  const name = confirm(address, ENGINES[engine]!.host);
  remembered.set(key, { until: Date.now() + REMEMBERED_MS, name });
  name.catch(() => remembered.delete(key));
  return name;
}

async function confirm(address: Network, host: RegExp): Promise<string | null> {
  const { dnsServers, deadline } = settings();
  const resolver = new Resolver({ timeout: Math.ceil(deadline / 4), tries: 2 });
  if (dnsServers.length > 0) resolver.setServers(dnsServers);
  // `reverse` would report a server that is down as a name that does not exist.
  const names = await orNone(resolver.resolvePtr(reverseName(address)));
  const name = names.find((one) => host.test(one.toLowerCase()));
  if (name === undefined) return null;
  const found = await orNone(address.family === 4 ? resolver.resolve4(name) : resolver.resolve6(name));
  return found.some((one) => formatNetwork(parseAddress(one)!) === formatNetwork(address)) ? name : null;
}

function reverseName(address: Network): string {
  if (address.family === 4) return `${formatNetwork(address).split(".").reverse().join(".")}.in-addr.arpa`;
  const digits = address.words.flatMap((word) => [...word.toString(16).padStart(8, "0")]);
  return `${digits.reverse().join(".")}.ip6.arpa`;
}

function orNone(answer: Promise<string[]>): Promise<string[]> {
  return answer.catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOTFOUND" || error.code === "ENODATA") return [];
    throw error;
  });
}
