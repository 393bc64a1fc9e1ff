// Not fetch: on Node 20 its first request hangs if the connection is closed at once, as Docker's proxy does while
// the server behind it is down.
import { type IncomingMessage, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { text } from "node:stream/consumers";
import { excerpt } from "@/lib/text/excerpt";

export type Reply = { status: number; date: string | undefined; body: string };

/** A GET, or with a body a POST. It follows no redirect, which would take the key elsewhere. */
export async function askServer(
  url: string,
  headers: Record<string, string>,
  signal: AbortSignal,
  body?: string,
): Promise<Reply> {
  const send = url.startsWith("https:") ? httpsRequest : httpRequest;
  const method = body === undefined ? "GET" : "POST";
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    send(url, { method, headers, signal }, resolve).on("error", reject).end(body);
  });
  return { status: response.statusCode!, date: response.headers.date, body: await text(response) };
}

/** The end of a sentence such as "It answered 404", from the body of that answer. */
export function detailOf(body: { message?: unknown } | null): string {
  return typeof body?.message === "string"
    ? `: ${excerpt(body.message, 300).replace(/\.?$/, ".")}`
    : ", and not as Doorward does.";
}
