import type { ServerResponse } from "node:http";
import { JSON_TYPE, type Reply } from "../api-error";

export interface FrontReply extends Reply {
  /** Names and values in turn, for the headers that differ each time. Copying `headers` for them costs more. */
  also?: string[];
}

/** Every 403 of the gate comes through here. A flat list and one byte a character are Node's fastest way out. */
export function send(response: ServerResponse, { status, headers, body, also = [] }: FrontReply): void {
  if (response.headersSent) return void response.destroy();
  const length = Buffer.byteLength(body);
  const list = ["content-length", String(length)];
  for (const name in headers) list.push(name, headers[name]!);
  for (const text of also) list.push(text);
  const sending = response.writeHead(status, list) as ServerResponse & { _header?: unknown };
  if (length !== body.length || response.req.method === "HEAD" || typeof sending._header !== "string")
    return void response.end(body);
  // `end(body)` makes two writes and gathers them. As part of the head, which Node has yet to send, it takes one.
  sending._header += body;
  response.end();
}

export function sendWhenReady(
  response: ServerResponse,
  reply: FrontReply | Promise<FrontReply>,
): void | Promise<void> {
  return reply instanceof Promise ? reply.then((ready) => send(response, ready)) : send(response, reply);
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  send(response, {
    status,
    headers: { "content-type": JSON_TYPE, "cache-control": "no-store" },
    body: JSON.stringify(value),
  });
}
