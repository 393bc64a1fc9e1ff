import type { IncomingHttpHeaders, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { startLoopbackServer } from "./loopback-server";

export const ALLOW_LOOPBACK = { DOORWARD_OUTBOUND_ALLOW: "127.0.0.1" };

type Received = { url: string; headers: IncomingHttpHeaders; body: string };

/** A server on loopback for one test. It keeps each request, and answers with whatever `answer` is at the time. */
export async function startReceiver(
  answer: (response: ServerResponse, request: Received) => unknown = (response) => response.end(),
) {
  const requests: Received[] = [];
  const server = await startLoopbackServer((request, response) => {
    void text(request).then((body) => {
      requests.push({ url: request.url!, headers: request.headers, body });
      receiver.answer(response, requests.at(-1)!);
    });
  });
  onTestFinished(server.stop);
  const receiver = { ...server, port: Number(new URL(server.url).port), requests, answer };
  return receiver;
}
