import { type Network, parseAddress, resolveClient } from "@/lib/address";
import { ACCESS_LOG, pathWithoutQuery } from "@/lib/events";
import { type Context, type Reading, Skip } from "../reading";

/** A request as a web server logged it. Each format fills in what it has. */
export interface LoggedRequest {
  peer: Network;
  forwardedFor?: string | undefined;
  time: number | undefined;
  /** Such as `GET / HTTP/1.1`, in place of the method and the target. */
  request?: string | undefined;
  method?: string | undefined;
  target?: string | undefined;
  host?: string | undefined;
  status?: unknown;
  userAgent?: string | undefined;
  user?: string | undefined;
  line: string;
}

export const NO_ADDRESS = new Skip("The client's field holds no address.");
export const NO_REQUEST = new Skip("The line is not about a request.", false);

const REQUEST = /^([A-Za-z][\w-]{0,31}) +(\S.*)$/s;
const ORIGIN = /^https?:\/\/[^/?#]*/i;
const SHOWS_A_PROXY =
  "The log seems to show a proxy: lines name a forwarded address, but their client is not a trusted proxy, so the " +
  "client is the one who counts. If it is your proxy, list it in DOORWARD_TRUSTED_PROXIES.";

export function sightingOf(logged: LoggedRequest, context: Context): Reading {
  const parts = logged.request === undefined ? null : REQUEST.exec(logged.request);
  const target = given(logged.target) ?? (parts ? withoutProtocol(parts[2]!) : undefined);
  const status = typeof logged.status === "object" ? NaN : Number(logged.status);
  return {
    kind: ACCESS_LOG,
    address: clientOf(logged.peer, logged.forwardedFor, context),
    time: logged.time,
    method: given(logged.method) ?? parts?.[1],
    host: given(logged.host),
    path: target === undefined || target.startsWith("/") ? target : target.replace(ORIGIN, "") || "/",
    status: Number.isInteger(status) && status >= 100 && status <= 599 ? status : undefined,
    userAgent: given(logged.userAgent),
    user: given(logged.user),
    // Traefik escapes no quote, so its line does not show where such a query ends.
    line: target?.includes('"') ? logged.line.replace(target, () => pathWithoutQuery(target)) : logged.line,
  };
}

function withoutProtocol(rest: string): string {
  const space = rest.lastIndexOf(" ");
  return space > 0 && rest.startsWith("HTTP/", space + 1) ? rest.slice(0, space) : rest;
}

export function given(text: string | undefined): string | undefined {
  return text === "" || text === "-" ? undefined : text;
}

/** Any visitor can send `X-Forwarded-For`, so it is believed only as far as trusted proxies wrote it. */
export function clientOf(
  peer: Network,
  forwardedFor: string | undefined,
  { trustedProxies, notice }: Context,
): Network {
  if (given(forwardedFor) === undefined) return peer;
  const { address, isProxy } = resolveClient(peer, forwardedFor, trustedProxies);
  if (address === peer && !isProxy) {
    const last = parseAddress(forwardedFor!.slice(forwardedFor!.lastIndexOf(",") + 1));
    if (last !== null && String(last.words) !== String(peer.words)) notice(SHOWS_A_PROXY);
  }
  return address;
}

/** Of a field that holds a proxy's `X-Forwarded-For` in place of the peer. The proxy wrote the last entry. */
export function lastHop(list: string): Pick<LoggedRequest, "peer" | "forwardedFor"> | null {
  const peer = parseAddress(list.slice(list.lastIndexOf(",") + 1));
  return peer && { peer, forwardedFor: list };
}

const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** Undoes the escapes of nginx and Apache. */
export function unescaped(text: string | undefined): string | undefined {
  if (!text?.includes("\\")) return text;
  return text.replace(/((?:\\x[\da-f]{2})+)|\\([\\"nrt])/gi, (_all, bytes?: string, char?: string) =>
    bytes ? Buffer.from(bytes.replace(/\\x/gi, ""), "hex").toString() : (CONTROLS[char!] ?? char!),
  );
}
