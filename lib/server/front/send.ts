import type { ServerResponse } from "node:http";
import { JSON_TYPE, type Reply } from "../api-error";

export function send(response: ServerResponse, { status, headers, body }: Reply): void {
  if (response.headersSent) return void response.destroy();
  response.writeHead(status, { ...headers, "content-length": Buffer.byteLength(body) }).end(body);
}

export function sendWhenReady(response: ServerResponse, reply: Reply | Promise<Reply>): void | Promise<void> {
  return reply instanceof Promise ? reply.then((ready) => send(response, ready)) : send(response, reply);
}

export function sendJson(response: ServerResponse, value: unknown): void {
  send(response, {
    status: 200,
    headers: { "content-type": JSON_TYPE, "cache-control": "no-store" },
    body: JSON.stringify(value),
  });
}
