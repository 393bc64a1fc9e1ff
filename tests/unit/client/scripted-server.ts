import { createClient, type ClientOptions } from "doorward/client";
import type { ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished, vi } from "vitest";
import { startLoopbackServer } from "../../support/loopback-server.ts";

export type Reply = (response: ServerResponse) => unknown;

export function json(body: unknown, status = 200): Reply {
  return (response) => response.writeHead(status).end(JSON.stringify(body));
}

/** A client, and a server that gives it one reply to everything and notes what it was asked. */
export async function connect(reply: Reply, options: Partial<ClientOptions> = {}) {
  const received: { line: string; authorization?: string; body: unknown }[] = [];
  const server = await startLoopbackServer((request, response) => {
    void text(request).then((body) => {
      const line = `${request.method} ${request.url}`;
      received.push({ line, authorization: request.headers.authorization, body: body && JSON.parse(body) });
      reply(response);
    });
  });
  onTestFinished(server.stop);

  const onError = vi.fn();
  const defaults = { url: server.url, key: "key", onFailure: "open", timeoutMs: 30_000, onError } as const;
  return { client: createClient({ ...defaults, ...options }), server, received, onError };
}
