import type { IncomingMessage, ServerResponse } from "node:http";
import { errorReply } from "../api-error";

const BODY_LIMIT = 64 * 1024;
const BODY_TIME_MS = 10_000;
const LINGER_MS = 1000;
const LINGER_BYTES = 4 * 1024 * 1024;

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers["transfer-encoding"] !== undefined || Number(headers["content-length"] ?? 0) > 0;
}

/**
 * Lets the whole body arrive and leaves it unread in the stream, for whoever handles the request next. One that
 * is too large or too slow is answered here, and `onReady` is not called. Call it before any byte has arrived.
 */
export function awaitBody(
  request: IncomingMessage,
  response: ServerResponse,
  onReady: () => void,
  largest = BODY_LIMIT,
): void {
  const keep = request.push.bind(request);
  let size = 0;
  let refused = false;
  let timer = setTimeout(
    refuse,
    BODY_TIME_MS,
    408,
    "request_timeout",
    "The body did not arrive within 10 seconds.",
  );
  response.once("close", () => clearTimeout(timer));

  function refuse(status: number, error: string, message: string): void {
    refused = true;
    const { headers, body } = errorReply({ status, error, message });
    response.writeHead(status, {
      ...headers,
      connection: "close",
      "content-length": Buffer.byteLength(body),
    });
    response.write(body);
    // Closing with unread bytes resets the connection, and a sender that is still busy would lose the answer.
    clearTimeout(timer);
    timer = setTimeout(() => response.end(), LINGER_MS);
  }
  const refuseSize = (): void =>
    refuse(413, "payload_too_large", `The body is larger than ${largest / 1024} KB.`);

  request.push = (chunk: Buffer | null): boolean => {
    size += chunk?.length ?? 0;
    if (size > largest && !refused) refuseSize();
    if (refused) {
      if (chunk === null) response.end();
      return size < LINGER_BYTES;
    }
    keep(chunk);
    if (chunk === null) {
      clearTimeout(timer);
      queueMicrotask(onReady);
    }
    return true;
  };
  if (Number(request.headers["content-length"]) > largest) refuseSize();
}
