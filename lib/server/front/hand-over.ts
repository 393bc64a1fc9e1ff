import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Client, formatNetwork } from "@/lib/address";
import { log } from "@/lib/runtime/log";
import { newSecret } from "@/lib/identity/secrets";
import { type Exchange, EXCHANGE_HEADER, exchangesSlot } from "../exchange";
import type { Web } from "../web";
import { publicOrigin } from "./client";
import { outagePage } from "./outage-page";
import { securityHeaders } from "./security-headers";
import { send } from "./send";

/** Passes a request on to Next.js, with the forwarding headers replaced by what the front has found out. */
export async function handOver(
  web: Web,
  request: IncomingMessage,
  response: ServerResponse,
  client: Client,
): Promise<void> {
  // The query string stays out of the log: one-time links and sign-on codes travel there.
  const path = request.url?.split("?")[0] ?? "";
  const outage = outagePage(request, path);
  if (outage) return send(response, outage);

  const { secure, host } = publicOrigin(request);
  const exchange: Exchange = {
    requestId: randomUUID(),
    client,
    url: (request.url ?? "/").replace(/[?&]_rsc(=[^&]*)?$/, ""),
    secure,
    setStatus(status) {
      response.statusCode = status;
    },
  };
  const token = newSecret();
  const security = securityHeaders(randomUUID(), { secure, dev: web.dev });
  for (const [name, value] of Object.entries(security)) response.setHeader(name, value);
  response.setHeader("x-request-id", exchange.requestId);
  Object.assign(request.headers, {
    [EXCHANGE_HEADER]: token,
    "content-security-policy": security["content-security-policy"],
    "x-forwarded-for": formatNetwork(client.address),
    "x-forwarded-host": host,
    "x-forwarded-proto": secure ? "https" : "http",
  });

  const started = performance.now();
  exchangesSlot.get().set(token, exchange);
  try {
    await web.handle(request, response);
  } finally {
    const end = (): void => {
      exchangesSlot.get().delete(token);
      const { requestId, subject } = exchange;
      const ms = Math.round(performance.now() - started);
      const line = {
        requestId,
        subject,
        ip: formatNetwork(client.address),
        method: request.method,
        path,
        status: response.statusCode,
        ms,
      };
      log()[/^\/(_next\/|api\/health|icon)/.test(path) ? "debug" : "info"](line, "Request");
    };
    if (response.closed) end();
    else response.once("close", end);
  }
}
