import type { z } from "zod";
import { blocksInput } from "@/lib/enforce/feed/list-blocks";
import { checkInput } from "@/lib/spam/check-spam-report";
import { blockInput } from "@/lib/spam/reports/block-address";
import { byId } from "@/lib/spam/reports/find-report";
import { listInput } from "@/lib/spam/reports/list-reports";
import { statsInput } from "@/lib/spam/stats/read-stats";
import { castInput, postedEvents } from "./inputs";
import type { SCHEMAS } from "./schemas";

export interface Answer {
  description: string;
  /** A named schema, or any JSON object. */
  json?: keyof typeof SCHEMAS | "object";
  /** The media type of a body that is not JSON. */
  text?: string;
  headers?: Record<string, string>;
}

export interface Operation {
  id: string;
  method: "get" | "post" | "put" | "patch" | "delete";
  path: string;
  summary: string;
  /** Needs no key. */
  open?: true;
  /** The route's own schema. Its fields come in the path, else in the body if there is one, else in the query string. */
  input?: z.ZodObject<Record<string, z.ZodType>>;
  /** What its fields mean, where `FIELDS` says otherwise or nothing. */
  fields?: Record<string, string>;
  headers?: Record<string, string>;
  /** Beyond the errors that `document.ts` adds. */
  answers: Record<number, Answer>;
}

/** What each input field means. Its type and limits come from the schema. */
export const FIELDS: Record<string, string> = {
  ip: "An IPv4 or IPv6 address. To block by hand, it may be a range such as `198.51.100.0/24`.",
  site: "A site's slug. Default: the key's site, else `default`.",
  watch: "A watch's name. An attempt with none counts against `default`.",
  abuserId: "The application's own id for the person behind the attempt.",
  meta: "Up to 2 KB of JSON for report conditions.",
  at: "When it happened, with its zone. Default: now.",
  method: "Of the visitor's request, as evidence.",
  host: "Of the visitor's request, as evidence.",
  path: "Of the visitor's request, as evidence. Its query is not stored.",
  userAgent: "Of the visitor's request, as evidence.",
  user: "The user name that was tried, as evidence.",
  line: "A line of a log, as evidence.",
  batch: "Your own id for this request. Sent again, it counts nothing twice.",
  events: "What visitors did. Each counts on the watches that match it.",
  follower: "Describes the sender, for the dashboard's list of followers.",
  country: "A country's code, such as `DE`. It needs `DOORWARD_GEOIP_DB`.",
  asn: "A network's number. It needs `DOORWARD_GEOIP_DB`.",
  reason: "Why the address is blocked.",
  duration: "Such as `90s`, `15m`, `4h` or `30d`. Default: until cleared.",
  id: "A report's id.",
  q: "An address, a range, a reference such as `R-12`, or text.",
  status: "Default: `active`.",
  source: "What filed the report.",
  from: "The first day, in UTC.",
  to: "The last day, in UTC.",
  sort: "Default: `newest`. `address` needs the right to read addresses.",
  cursor: "The `nextCursor` of the page before.",
  limit: "Default: 50.",
};

const notFound: Answer = { description: "No such report within the caller's scope.", json: "Error" };

export const OPERATIONS: Operation[] = [
  {
    id: "getHealth",
    method: "get",
    path: "/api/health",
    summary: "Ask whether this instance is ready",
    open: true,
    answers: {
      200: { description: "Ready.", json: "Health" },
      503: { description: "A part that it needs is failing.", json: "Health" },
    },
  },
  {
    id: "castAttempt",
    method: "post",
    path: "/api/v1/attempts",
    summary: "Count an attempt, and file a report if it crosses the limit",
    input: castInput,
    answers: { 200: { description: "The verdict after this attempt.", json: "CastResult" } },
  },
  {
    id: "postEvents",
    method: "post",
    path: "/api/v1/events",
    summary: "Count events on the watches that match them",
    input: postedEvents,
    answers: {
      200: {
        description: "What became of them. One bad event does not fail the rest.",
        json: "EventsResult",
      },
      413: { description: "The body is larger than 1 MB.", json: "Error" },
    },
  },
  {
    id: "checkAddress",
    method: "get",
    path: "/api/v1/check",
    summary: "Ask whether an address is blocked",
    input: checkInput,
    answers: { 200: { description: "The verdict. Nothing is counted.", json: "CheckResult" } },
  },
  {
    id: "askGate",
    method: "get",
    path: "/api/v1/gate",
    summary: "Answer a reverse proxy's auth request, for the key's site",
    headers: {
      "X-Forwarded-For": "Read from the right, to the first entry that is not a trusted proxy.",
      "X-Forwarded-Uri": "The visitor's path. With it, the request counts on the watches that match it.",
      "X-Forwarded-Method": "The visitor's method.",
      "X-Forwarded-Host": "The host that the visitor asked for.",
      "X-Doorward-Watch": "Also counts an attempt against this watch.",
    },
    answers: {
      204: { description: "Let the visitor in." },
      403: {
        description:
          "The visitor is blocked, or the key may not call the gate. A browser gets the blocked page.",
        json: "Error",
        text: "text/html",
        headers: {
          "X-Doorward-Reference": "The report's reference, for a blocked visitor.",
          "X-Doorward-Appeal": "Where a blocked visitor can appeal.",
        },
      },
    },
  },
  {
    id: "listBlocks",
    method: "get",
    path: "/api/v1/blocks",
    summary: "Read who is blocked on a site, and then what changes",
    input: blocksInput,
    fields: {
      since: "The `cursor` of the answer before. With none, or a stale one, everything is given.",
      wait: "Holds back an answer with no news for this many seconds, and for 120 at most.",
    },
    answers: { 200: { description: "What to apply to your copy.", json: "BlocksPage" } },
  },
  {
    id: "listReports",
    method: "get",
    path: "/api/v1/spam-reports",
    summary: "List a site's reports",
    input: listInput,
    answers: { 200: { description: "One page.", json: "ReportPage" } },
  },
  {
    id: "createReport",
    method: "post",
    path: "/api/v1/spam-reports",
    summary: "Block an address or a range",
    input: blockInput,
    answers: {
      201: {
        description: "The report. A second block of the same range joins the first.",
        json: "Report",
        headers: { Location: "The report's path." },
      },
    },
  },
  {
    id: "getReport",
    method: "get",
    path: "/api/v1/spam-reports/{id}",
    summary: "Read a report",
    input: byId,
    answers: { 200: { description: "The report.", json: "Report" }, 404: notFound },
  },
  {
    id: "clearReport",
    method: "delete",
    path: "/api/v1/spam-reports/{id}",
    summary: "Clear a report and forget the address's attempts",
    input: byId,
    answers: { 204: { description: "Cleared. The report stays as history." }, 404: notFound },
  },
  {
    id: "getCaller",
    method: "get",
    path: "/api/v1/me",
    summary: "Describe the key or token",
    answers: { 200: { description: "Who is calling.", json: "Caller" } },
  },
  {
    id: "getStats",
    method: "get",
    path: "/api/v1/stats",
    summary: "Count requests, refusals, attempts and reports over time",
    input: statsInput,
    fields: {
      site: "A site's slug. Default: all of the caller's.",
      from: "A date in UTC, or a time with its zone. Default: a day before `to`.",
      to: "A date, which is included, or a time, which is not. Default: now.",
      step: "Default: the finest that gives up to 200 steps.",
    },
    answers: { 200: { description: "The counts of all instances.", json: "Stats" } },
  },
  {
    id: "getOpenApi",
    method: "get",
    path: "/api/v1/openapi.json",
    summary: "Get this document",
    open: true,
    answers: { 200: { description: "OpenAPI 3.1.", json: "object" } },
  },
];
