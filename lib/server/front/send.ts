import type { ServerResponse } from "node:http";
import { JSON_TYPE, type Reply } from "../api-error";

export function send(response: ServerResponse, { status, headers, body }: Reply): void {
  if (response.headersSent) return void response.destroy();
  // Every 403 of the gate comes through here. A flat list and one byte a character are Node's fastest way out.
  const length = Buffer.byteLength(body);
  const list = ["content-length", String(length)];
  for (const name in headers) list.push(name, headers[name]!);
  response.writeHead(status, list).end(body, length === body.length ? "latin1" : "utf8");
}

export function sendWhenReady(response: ServerResponse, reply: Reply | Promise<Reply>): void | Promise<void> {
  return reply instanceof Promise ? reply.then((ready) => send(response, ready)) : send(response, reply);
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  send(response, {
    status,
    headers: { "content-type": JSON_TYPE, "cache-control": "no-store" },
    body: JSON.stringify(value),
  });
}
