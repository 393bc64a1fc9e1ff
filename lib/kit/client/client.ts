/*
 * export const doorward = createClient({ url, key, onFailure: "open", address: { proxies: 1 } });
 *
 * export const proxy = doorward.proxy;                          // proxy.ts
 *
 * const ip = doorward.visitorAddress(await headers());          // a server action
 * const { blocked } = await doorward.castSpamReport({ ip, watch: "comments" });
 */
import { type Answer, callApi, type Outcome } from "./call-api.ts";
import { ClientError } from "./client-error.ts";
import type { EventsResult, VisitorEvent } from "./events.ts";
import { checkOptions, type ClientOptions } from "./options.ts";
import { blockedResponse, unavailableResponse } from "./refusal-response.ts";
import { visitorAddress, type HeaderReader } from "./visitor-address.ts";

/** An event's fields become the evidence of its report. */
export interface Attempt extends Omit<VisitorEvent, "kind" | "ip"> {
  /** `undefined`, which `visitorAddress` gives for an unreadable header, leaves the verdict to `onFailure`. */
  ip: string | undefined;
  watch?: string;
  abuserId?: string;
  /** Up to 2 KB of JSON for the server's report conditions. */
  meta?: Record<string, unknown>;
}

export interface CheckResult {
  blocked: boolean;
  /** Doorward gave no verdict or could not count, so `onFailure` had a say in `blocked`. */
  degraded: boolean;
}

export interface CastResult extends CheckResult {
  /** This attempt made a new report. */
  filed: boolean;
  /** Attempts left in the window; 0 when Doorward did not say. */
  remaining: number;
}

/** Calls resolve in an outage, as `onFailure` says, and reject with a `ClientError` when Doorward refuses them. */
export interface DoorwardClient {
  /** Counts one attempt. It is never retried, since it might then count twice. */
  castSpamReport: (attempt: Attempt) => Promise<CastResult>;
  /** Sends up to 1,000 events for the watches to pick from. With a `batch` id of your own, a retry counts nothing twice. */
  sendEvents: (events: VisitorEvent[], options?: { batch?: string }) => Promise<EventsResult>;
  /** Asks whether an address is blocked, and counts nothing. */
  checkSpamReport: (ip: string | undefined) => Promise<CheckResult>;
  /** The address according to the `address` option, or `undefined` if it is missing or unreadable there. */
  visitorAddress: (headers: HeaderReader) => string | undefined;
  /** For `proxy.ts`: 403 for a blocked visitor, 503 when failing closed, else `undefined`. It counts nothing. */
  proxy: (request: Request) => Promise<Response | undefined>;
  /** Where a blocked visitor can appeal. */
  appealUrl: string;
}

/** Keeps the base's own path, for a Doorward that is served under a prefix. */
function endpoint(base: string, path: string, query: Record<string, string | undefined> = {}): URL {
  const url = new URL(base);
  url.pathname = url.pathname.replace(/\/*$/, path);
  for (const [name, value] of Object.entries(query))
    if (value !== undefined) url.searchParams.set(name, value);
  return url;
}

function noAddress(): Outcome {
  const message = "The visitor's address is unknown. Check the address option against your proxies.";
  return { outage: new ClientError("no_address", message) };
}

export function createClient(options: ClientOptions): DoorwardClient {
  checkOptions(options);
  const { url, key, site, address, onFailure, timeoutMs = 1_000, onError = console.error } = options;
  const appealUrl = endpoint(options.publicUrl ?? url, "/appeal", { site }).href;

  /** A broken error hook must not change the verdict or end the process. */
  function report(error: ClientError): void {
    new Promise((resolve) => resolve(onError(error))).catch(console.error);
  }

  function fallBack(error: ClientError, blocked: boolean): CheckResult {
    report(error);
    return { blocked: blocked || onFailure === "closed", degraded: true };
  }

  function verdict(outcome: Outcome): CheckResult {
    if ("outage" in outcome) return fallBack(outcome.outage, false);
    const { blocked, degraded } = outcome.answer as { blocked: boolean; degraded?: unknown };
    if (degraded !== true) return { blocked, degraded: false };
    return fallBack(
      new ClientError("degraded", "Doorward could not count the attempt.", { status: 200 }),
      blocked,
    );
  }

  async function castSpamReport(attempt: Attempt): Promise<CastResult> {
    const { ip, watch, abuserId, meta, at, method, host, path, status, userAgent, user, line } = attempt;
    const body = { ip, watch, abuserId, meta, site, at, method, host, path, status, userAgent, user, line };
    const call = { url: endpoint(url, "/api/v1/attempts"), key, timeoutMs, body };
    const outcome = ip === undefined ? noAddress() : await callApi(call);
    const answer = "answer" in outcome ? outcome.answer : undefined;
    return {
      ...verdict(outcome),
      filed: answer?.filed === true,
      remaining: typeof answer?.remaining === "number" ? answer.remaining : 0,
    };
  }

  async function sendEvents(
    events: VisitorEvent[],
    { batch }: { batch?: string } = {},
  ): Promise<EventsResult> {
    const body = { site, batch, events };
    const expects = ({ rejected }: Answer): boolean => Array.isArray(rejected);
    const outcome = await callApi({ url: endpoint(url, "/api/v1/events"), key, timeoutMs, body, expects });
    if ("outage" in outcome) {
      report(outcome.outage);
      return { accepted: 0, counted: 0, filed: 0, rejected: [], degraded: true };
    }
    const result = { ...outcome.answer, degraded: false } as EventsResult;
    const [first] = result.rejected;
    if (first)
      report(new ClientError("invalid_input", `Doorward rejected event ${first.index}: ${first.reason}`));
    return result;
  }

  async function checkSpamReport(ip: string | undefined): Promise<CheckResult> {
    const call = { url: endpoint(url, "/api/v1/check", { ip, site }), key, timeoutMs };
    return verdict(ip === undefined ? noAddress() : await callApi(call));
  }

  function addressOf(headers: HeaderReader): string | undefined {
    if (address !== undefined) return visitorAddress(headers, address);
    throw new TypeError("doorward/client: set the address option to { proxies } or { header } first.");
  }

  async function proxy(request: Request): Promise<Response | undefined> {
    const { blocked, degraded } = await checkSpamReport(addressOf(request.headers));
    if (!blocked) return undefined;
    return degraded ? unavailableResponse(request) : blockedResponse(request, appealUrl);
  }

  return { castSpamReport, sendEvents, checkSpamReport, visitorAddress: addressOf, proxy, appealUrl };
}
