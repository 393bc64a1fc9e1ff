// The routes that sit in front of other sites' requests. Through Next.js they would be some thirty times slower.
import type { IncomingMessage, ServerResponse } from "node:http";
import { parseInput } from "@/lib/config/fields";
import { InputError, UnavailableError } from "@/lib/errors";
import { type EventFields, MOST_EVENT_BYTES } from "@/lib/events";
import { noteGateContact } from "@/lib/identity/keys/gate-contacts";
import { visitOf } from "@/lib/spam/appeals/blocked-page";
import { askGate, type GateVerdict, isAskedAgain } from "@/lib/spam/ask-gate";
import { castSpamReport } from "@/lib/spam/cast-spam-report";
import { checkInput, checkSpamReport } from "@/lib/spam/check-spam-report";
import { countEvents, eventsInput } from "@/lib/spam/events/count-events";
import { readCast } from "@/lib/spam/events/read-input";
import { checkHealth } from "@/lib/spam/health";
import { countersSlot } from "@/lib/spam/stats/counters";
import { tally } from "@/lib/spam/tally";
import { noticeUnnamedVisitor } from "@/lib/spam/unnamed-visitor";
import { type Auth, siteOf } from "@/policies";
import { describeError, errorReply } from "../api-error";
import { gateReply } from "./blocked";
import { clientOf, peerOf } from "./client";
import { answerBouncer } from "./decisions";
import { send, sendJson, sendWhenReady } from "./send";

export interface KeyedRoute {
  open?: false;
  /** Left out: any. */
  methods?: string[];
  handle: (auth: Auth, request: IncomingMessage, response: ServerResponse) => void | Promise<void>;
}

/** Asks nobody who they are, or does so by itself, and answers blocked addresses too. */
interface OpenRoute {
  open: true;
  methods: string[];
  handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
}

export type HotRoute = (KeyedRoute | OpenRoute) & { largestBody?: number };

const ROUTES: Record<string, HotRoute> = {
  "/api/v1/gate": { handle: gate },
  "/api/v1/check": { methods: ["GET", "HEAD"], handle: check },
  "/api/v1/attempts": { methods: ["POST"], handle: attempts },
  "/api/v1/events": { methods: ["POST"], largestBody: MOST_EVENT_BYTES, handle: events },
  "/v1/decisions": { open: true, methods: ["GET", "HEAD"], handle: decisions },
  "/api/health": { open: true, methods: ["GET", "HEAD"], handle: health },
  "/metrics": { methods: ["GET", "HEAD"], handle: metrics },
};

/** With a closing slash too, which Next.js would answer with a redirect. */
export const HOT_ROUTES = new Map<string, HotRoute>(
  Object.entries(ROUTES).flatMap(([path, route]) => [[path, route] as const, [`${path}/`, route] as const]),
);

function gate(auth: Auth, request: IncomingMessage, response: ServerResponse): void | Promise<void> {
  const visitor = clientOf(request, true);
  const forwardedFor = request.headers["x-forwarded-for"] as string | undefined;
  if (visitor.isProxy) noticeUnnamedVisitor(peerOf(request), forwardedFor);
  const asked = visitorsRequest(request);
  const answer = (verdict: GateVerdict): void | Promise<void> => {
    tally.gate[verdict === null ? "passed" : "refused"]++;
    const siteId = siteOf(auth);
    const now = Date.now();
    noteGateContact(auth, siteId, visitor, forwardedFor, now);
    if (!isAskedAgain(asked))
      countersSlot.get().request(siteId, visitor.address, asked.path, verdict !== null, now);
    if (verdict === null) return void response.writeHead(204).end();
    if (verdict === "uncounted") {
      const failure = describeError(new UnavailableError("The attempt could not be counted."));
      return send(response, errorReply({ ...failure, status: 403, reasons: [] }));
    }
    return sendWhenReady(response, gateReply(request, visitOf(siteId, visitor.address, verdict)));
  };
  const verdict = askGate(auth, visitor, request.headers["x-doorward-watch"] as string | undefined, asked);
  return verdict instanceof Promise ? verdict.then(answer) : answer(verdict);
}

function visitorsRequest({ headers }: IncomingMessage): EventFields {
  const path = headers["x-forwarded-uri"] as string | undefined;
  return {
    method: headers["x-forwarded-method"] as string | undefined,
    host: headers["x-forwarded-host"] as string | undefined,
    // Node reads a header as Latin-1, and nginx passes a path on in the bytes that it came in.
    path: path && /[\x80-\xff]/.test(path) ? Buffer.from(path, "latin1").toString() : path || undefined,
    userAgent: headers["user-agent"],
  };
}

async function check(auth: Auth, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const input = parseInput(checkInput, queryOf(request));
  const result = await checkSpamReport(auth, input);
  noteGateContact(
    auth,
    siteOf(auth, input.site),
    { address: input.ip, isProxy: false },
    undefined,
    Date.now(),
  );
  sendJson(response, result);
}

async function attempts(auth: Auth, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const input = { ...queryOf(request), ...jsonOf(request) };
  sendJson(response, await castSpamReport(auth, readCast(input)));
}

async function events(auth: Auth, request: IncomingMessage, response: ServerResponse): Promise<void> {
  sendJson(
    response,
    await countEvents(auth, parseInput(eventsInput, { ...queryOf(request), ...jsonOf(request) })),
  );
}

function decisions(request: IncomingMessage, response: ServerResponse): Promise<void> {
  return answerBouncer(request, response, queryOf(request));
}

async function health(_request: IncomingMessage, response: ServerResponse): Promise<void> {
  const found = await checkHealth();
  sendJson(response, found, found.status === "ok" ? 200 : 503);
}

/** Here, so that it answers from memory during an outage. Its library is loaded by the first scrape. */
async function metrics(auth: Auth, _request: IncomingMessage, response: ServerResponse): Promise<void> {
  await auth.authorize("system.read");
  send(response, await (await import("../metrics")).metricsReply());
}

function queryOf({ url = "" }: IncomingMessage): Record<string, string> {
  const start = url.indexOf("?");
  return start < 0 ? {} : Object.fromEntries(new URLSearchParams(url.slice(start)));
}

/** The front has let the whole body arrive. */
function jsonOf(request: IncomingMessage): object {
  let body: unknown;
  try {
    body = JSON.parse(((request.read() as Buffer | null) ?? "").toString());
  } catch {
    throw new InputError("body", "is not valid JSON");
  }
  if (typeof body !== "object" || body === null || Array.isArray(body)) {
    throw new InputError("body", "must be a JSON object");
  }
  return body;
}
