// The one way in which Doorward calls a URL that a user gave it. No error from here holds that URL or its host name.
import {
  type IncomingHttpHeaders,
  type IncomingMessage,
  request as httpRequest,
  STATUS_CODES,
} from "node:http";
import { request as httpsRequest } from "node:https";
import type { LookupFunction } from "node:net";
import { formatDuration } from "@/lib/config/duration";
import { isDoorwardError, isInputError, TooLargeError, UnavailableError } from "@/lib/errors";
import { isWebUrl, permittedAddresses } from "./destination";

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;
const CAUSES: Record<string, string> = {
  ENOTFOUND: "The host name does not exist",
  EAI_AGAIN: "The host name could not be looked up",
  ECONNREFUSED: "The connection was refused",
  ECONNRESET: "The connection broke before the answer was complete",
};

export interface Call {
  /** Makes it a POST, which follows no redirect. */
  body?: string;
  headers: Record<string, string>;
  /** For all of it: the redirects, and the answer to its last byte. */
  limitMs: number;
  maxBytes: number;
  signal?: AbortSignal | undefined;
}

export interface Answer {
  status: number;
  /** `404 Not Found`, in our words: the server's own could be anything. */
  statusText: string;
  headers: IncomingHttpHeaders;
  bytes: AsyncIterable<Uint8Array>;
}

/** Gives the answer to `read`, and closes the connection when that is done. */
export async function callOut<T>(
  url: string,
  call: Call,
  read: (answer: Answer) => Promise<T> | T,
): Promise<T> {
  const ending = new AbortController();
  const end = (): void => ending.abort(new UnavailableError("The call was stopped."));
  const late = new UnavailableError(`There was no complete answer within ${formatDuration(call.limitMs)}.`);
  const timer = setTimeout(() => ending.abort(late), call.limitMs);
  if (call.signal?.aborted) end();
  call.signal?.addEventListener("abort", end);
  const fail = (error: unknown): never => {
    throw ending.signal.aborted ? ending.signal.reason : withoutUrl(error);
  };

  async function* bytesOf(response: IncomingMessage): AsyncGenerator<Uint8Array> {
    let size = 0;
    try {
      for await (const chunk of response as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > call.maxBytes)
          throw new TooLargeError(`The answer is larger than ${call.maxBytes / 2 ** 20} MB.`);
        yield chunk;
      }
      // An answer with no stated length ends like a whole one when we cut it off.
      ending.signal.throwIfAborted();
    } catch (error) {
      fail(error);
    }
  }

  try {
    const response = await follow(new URL(url), call, ending.signal).catch(fail);
    const status = response.statusCode!;
    const statusText = `${status} ${STATUS_CODES[status] ?? ""}`.trim();
    return await read({ status, statusText, headers: response.headers, bytes: bytesOf(response) });
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener("abort", end);
    end();
  }
}

async function follow(url: URL, call: Call, signal: AbortSignal, hops = 0): Promise<IncomingMessage> {
  const response = await send(url, call, signal).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    throw new UnavailableError(`${hops > 0 ? "A redirect" : "The URL"} ${error.problem}.`);
  });
  const { location } = response.headers;
  if (call.body !== undefined || !location || !REDIRECTS.includes(response.statusCode!)) return response;
  response.destroy();
  if (hops === MOST_REDIRECTS) throw new UnavailableError(`It redirects more than ${MOST_REDIRECTS} times.`);
  if (!isWebUrl(location, url.href))
    throw new UnavailableError("It redirects to something that is no web URL.");
  const next = new URL(location, url);
  if (url.protocol === "https:" && next.protocol === "http:")
    throw new UnavailableError("It redirects from https to http.");
  return follow(next, call, signal, hops + 1);
}

async function send(url: URL, { body, headers }: Call, signal: AbortSignal): Promise<IncomingMessage> {
  const addresses = await permittedAddresses(url);
  signal.throwIfAborted();
  const lookup: LookupFunction = (_name, { all }, done) =>
    setImmediate(() =>
      all ? done(null, addresses) : done(null, addresses[0]!.address, addresses[0]!.family),
    );
  // With no agent there is no pooled socket, which could lead anywhere but to what was just judged.
  const options = { method: body === undefined ? "GET" : "POST", lookup, agent: false, signal };
  return new Promise((resolve, reject) => {
    const request = url.protocol === "https:" ? httpsRequest : httpRequest;
    request(url, { ...options, headers: { "user-agent": "Doorward", ...headers } }, resolve)
      .on("error", reject)
      // An answer that switches protocols brings neither a response nor an error.
      .on("close", () => reject(Object.assign(new Error(), { code: "ECONNRESET" })))
      .end(body);
  });
}

/** Node's own messages name the host, so only their code is kept. */
function withoutUrl(error: unknown): Error {
  if (isDoorwardError(error)) return error;
  const { code = "no known cause" } = error as NodeJS.ErrnoException;
  const cause =
    CAUSES[code] ?? (/CERT|SIGNATURE/.test(code) ? "The certificate is not trusted" : "The call failed");
  return new UnavailableError(`${cause} (${code}).`);
}
