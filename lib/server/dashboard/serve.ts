import { randomUUID } from "node:crypto";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { formatNetwork } from "@/lib/address";
import { feedSlot } from "@/lib/db";
import { log } from "@/lib/runtime/log";
import { describeError, errorReply } from "../api-error";
import type { Arrival } from "../channel/messages";
import { type Exchange, EXCHANGE_HEADER, exchangesSlot } from "../exchange";
import { securityHeaders } from "../front/security-headers";
import { send } from "../front/send";
import type { Handler } from "./start-next";

/** Gives what takes the front's connections, each of which carries one request. */
export function serveThrough(
  server: Server,
  next: Handler,
  dev: boolean,
): (tunnel: Duplex, arrival: Arrival) => void {
  exchangesSlot.set(new Map());
  const arrivals = new WeakMap<Duplex, Arrival>();
  server.on("request", (request, response) => {
    serve(next, request, response, arrivals.get(request.socket)!, dev).catch((error: unknown) =>
      send(response, errorReply(describeError(error))),
    );
  });
  return (tunnel, arrival) => {
    arrivals.set(tunnel, arrival);
    server.emit("connection", tunnel);
  };
}

/** Gives a request to Next.js, with the forwarding headers replaced by what the front has found out. */
async function serve(
  next: Handler,
  request: IncomingMessage,
  response: ServerResponse,
  { token, client, secure, host, position }: Arrival,
  dev: boolean,
): Promise<void> {
  const { url = "/", method } = request;
  const exchange: Exchange = {
    requestId: randomUUID(),
    client,
    url: url.replace(/[?&]_rsc(=[^&]*)?$/, ""),
    secure,
    setStatus(status) {
      response.statusCode = status;
    },
  };
  const ip = formatNetwork(client.address);
  const security = securityHeaders(randomUUID(), { secure, dev });
  for (const [name, value] of Object.entries(security)) response.setHeader(name, value);
  response.setHeader("x-request-id", exchange.requestId);
  Object.assign(request.headers, {
    [EXCHANGE_HEADER]: token,
    "content-security-policy": security["content-security-policy"],
    "x-forwarded-for": ip,
    "x-forwarded-host": host,
    "x-forwarded-proto": secure ? "https" : "http",
  });

  const started = performance.now();
  exchangesSlot.get().set(token, exchange);
  try {
    // A key that the gate already refuses must not go on working here.
    if (feedSlot.get().position !== position) await feedSlot.get().catchUp();
    await next(request, response);
  } finally {
    const end = (): void => {
      exchangesSlot.get().delete(token);
      // The query string stays out of the log: one-time links and sign-on codes travel there.
      const path = url.split("?")[0]!;
      const { requestId, subject } = exchange;
      const ms = Math.round(performance.now() - started);
      const line = { requestId, subject, ip, method, path, status: response.statusCode, ms };
      log()[/^\/(_next\/|icon)/.test(path) ? "debug" : "info"](line, "Request");
    };
    if (response.closed) end();
    else response.once("close", end);
  }
}
