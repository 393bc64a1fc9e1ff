import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { covers, specialSpace } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { rememberPeer } from "./client";
import { DevRequest, passUpgrade } from "./hot-reload";
import type { Supervisor } from "./supervisor";

/** Caddy and Traefik take 1 MB from a visitor. They may escape the path to thrice its length, and Caddy sends the query twice. */
const HEADERS_FROM_A_PROXY = 4 * 1024 * 1024;
/** Room for all that nginx takes. A stranger gets no more, since each connection may hold that much. */
const HEADERS_FROM_OTHERS = 128 * 1024;

/** The limits on a connection. With no listener for upgrades, Node answers an offer of one as HTTP/1.1. */
export function createHttpServer(
  supervisor: Supervisor,
  onRequest: (request: IncomingMessage, response: ServerResponse) => void,
): Server {
  const server = createServer(
    {
      headersTimeout: 10_000,
      // An upload of 200 MB needs the long limit; `awaitBody` gives every other body a short one.
      requestTimeout: 900_000,
      connectionsCheckingInterval: 1000,
      keepAliveTimeout: 65_000,
      ...(supervisor.dev && { IncomingMessage: DevRequest }),
    },
    onRequest,
  );
  // Node drops the headers after the thousandth, so a visitor could push out the proxy's X-Forwarded-For.
  server.maxHeadersCount = 0;
  // A proxy passes a visitor's unknown `Expect` on, and would show our 417 for it.
  server.on("checkExpectation", onRequest);
  if (supervisor.dev)
    server.on("upgrade", (request, socket) => void passUpgrade(supervisor, request, socket));

  // Before Node's own listener, which gives the connection's parser the limit that the server has then.
  return server.prependListener("connection", (socket: Socket) => {
    const peer = rememberPeer(socket);
    if (!peer) return void socket.destroy();
    const mayBeProxy =
      specialSpace(peer) !== null || settings().trustedProxies.some((range) => covers(range, peer));
    Object.assign(server, { maxHeaderSize: mayBeProxy ? HEADERS_FROM_A_PROXY : HEADERS_FROM_OTHERS });
  });
}
