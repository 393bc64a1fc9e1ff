// Not fetch: on Node 20 its first request hangs if the connection is closed at once, as Docker's proxy does while
// the server behind it is down.
import { get as httpGet, type IncomingMessage } from "node:http";
import { get as httpsGet } from "node:https";
import { text } from "node:stream/consumers";

export type Reply = { status: number; date: string | undefined; body: string };

/** Follows no redirect, which would take the key elsewhere. */
export async function get(url: string, headers: Record<string, string>, signal: AbortSignal): Promise<Reply> {
  const send = url.startsWith("https:") ? httpsGet : httpGet;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    send(url, { headers, signal }, resolve).on("error", reject);
  });
  return { status: response.statusCode!, date: response.headers.date, body: await text(response) };
}
