import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { type Client, covers, type Network, parseAddress, resolveClient } from "@/lib/address";
import { settings } from "@/lib/config/settings";

const peers = new WeakMap<Socket, Network>();

/** Notes a new connection's address. Null when it has none, having closed already. */
export function rememberPeer(socket: Socket): Network | null {
  const peer = parseAddress(socket.remoteAddress ?? "");
  if (peer) peers.set(socket, peer);
  return peer;
}

export function peerOf(request: IncomingMessage): Network {
  return peers.get(request.socket)!;
}

export function viaTrustedProxy(request: IncomingMessage): boolean {
  return settings().trustedProxies.some((range) => covers(range, peerOf(request)));
}

/** Removes a forwarded access token that is not to be believed, so that no later code can believe it. */
export function dropUntrustedToken(request: IncomingMessage): void {
  if (request.headers["x-forwarded-access-token"] === undefined) return;
  if (!settings().oidcForwardedToken || !viaTrustedProxy(request))
    delete request.headers["x-forwarded-access-token"];
}

export function clientOf(request: IncomingMessage, peerIsTrusted = false): Client {
  const forwardedFor = request.headers["x-forwarded-for"] as string | undefined;
  return resolveClient(peerOf(request), forwardedFor, settings().trustedProxies, peerIsTrusted);
}

/** Where the browser thinks it is: `DOORWARD_URL`, or else what it asked for, so any name of this host works. */
export function publicOrigin(request: IncomingMessage): { secure: boolean; host: string } {
  const { url } = settings();
  if (url) return { secure: url.startsWith("https:"), host: url.slice(url.indexOf("//") + 2) };
  const forwarded = (name: string): string | undefined =>
    viaTrustedProxy(request)
      ? (request.headers[name] as string | undefined)?.split(",").at(-1)?.trim()
      : undefined;
  const host = forwarded("x-forwarded-host") ?? request.headers.host ?? "";
  return {
    secure: forwarded("x-forwarded-proto") === "https",
    host: /^[\w.:[\]-]+$/.test(host) ? host : "localhost",
  };
}
