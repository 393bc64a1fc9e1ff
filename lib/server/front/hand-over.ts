import {
  type IncomingHttpHeaders,
  type IncomingMessage,
  request as ask,
  type ServerResponse,
} from "node:http";
import type { Duplex } from "node:stream";
import type { Client } from "@/lib/address";
import { feedSlot } from "@/lib/db";
import { newSecret } from "@/lib/identity/secrets";
import type { Arrival } from "../channel/messages";
import { EXCHANGE_HEADER } from "../exchange";
import { publicOrigin } from "./client";
import { otherOriginReply } from "./other-origin";
import { outagePage, restartReply } from "./outage-page";
import { send } from "./send";
import type { Supervisor } from "./supervisor";

/** The client of each request under way, by its token. */
const clients = new Map<string, Client>();

/** Next.js calls itself to finish some server actions. Such a call is still the first request's client's. */
export function outerClient(request: IncomingMessage): Client | undefined {
  return clients.get(request.headers[EXCHANGE_HEADER] as string);
}

export function arrivalOf(request: IncomingMessage, client: Client): Arrival {
  return { token: newSecret(), client, ...publicOrigin(request), position: feedSlot.get().position };
}

/** Passes a request on to the dashboard's process, and streams both ways. */
export async function handOver(
  supervisor: Supervisor,
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
  client: Client,
): Promise<void> {
  const refusal = outagePage(request, path) ?? otherOriginReply(request, path);
  if (refusal) return send(response, refusal);
  const dashboard = await supervisor.serving();
  if (!dashboard) return send(response, restartReply(request, path));
  if (request.socket.destroyed) return;

  const arrival = arrivalOf(request, client);
  const tunnel = dashboard.connect(arrival);
  clients.set(arrival.token, client);
  const end = (): void => {
    clients.delete(arrival.token);
    request.socket.off("close", end);
    tunnel.destroy();
    // What is left of an upload that was refused, so that its sender gets to read the answer.
    request.unpipe().resume();
  };
  // A response that waits behind another on its connection is not told when that closes.
  request.socket.setMaxListeners(0).once("close", end);
  response.once("close", end);
  relay(request, response, tunnel, () => send(response, restartReply(request, path)));
}

function relay(request: IncomingMessage, response: ServerResponse, tunnel: Duplex, fail: () => void): void {
  const { expect, ...headers } = endToEnd(request.headers);
  const passed = ask({
    createConnection: () => tunnel,
    method: request.method,
    path: request.url,
    headers: { host: "", ...headers, connection: "keep-alive" },
  });
  passed.on("error", () => response.headersSent || fail());
  passed.on("response", (answer) => {
    const { "transfer-encoding": framing, ...answered } = endToEnd(answer.headers);
    if (answer.headers.connection === "close") answered.connection = "close";
    response.writeHead(answer.statusCode!, answered);
    // Half a download must not look like a whole one.
    answer.on("error", () => response.destroy()).pipe(response);
  });
  request.pipe(passed);
}

/** Without the headers that are about one connection. */
function endToEnd(all: IncomingHttpHeaders): IncomingHttpHeaders {
  const { connection, "keep-alive": keepAlive, upgrade, ...headers } = all;
  return headers;
}
