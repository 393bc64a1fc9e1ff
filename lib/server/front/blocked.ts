import type { IncomingMessage } from "node:http";
import { deployment } from "@/lib/config/deployment";
import { settings } from "@/lib/config/settings";
import { raiseWarning } from "@/lib/runtime/warnings";
import { bouncerCredentials, FORBIDDEN } from "@/lib/enforce/bouncer/credentials";
import { withDeadline } from "@/lib/errors/deadline";
import { authenticate } from "@/lib/identity/authenticate";
import { readSession } from "@/lib/identity/sign-in/sessions";
import type { BlockedVisit } from "@/lib/kit/config";
import { appealForm, appealLink, blockedPage } from "@/lib/spam/appeals/blocked-page";
import { DEFAULT_SITE } from "@/lib/sites/built-in";
import { errorReply, JSON_TYPE, type Reply } from "../api-error";
import { publicOrigin } from "./client";
import { BLOCKED_PAGE_HEADERS } from "./security-headers";
import type { FrontReply } from "./send";

// No pattern lets a dot segment through, in any spelling, so none can lead on to another page.
const OPEN_TO_THE_BLOCKED =
  /^\/(sign-in|appeal|icon\.svg|robots\.txt|api\/auth(\/[\w-]+)+|_next\/static(\/[\w~-][\w.~-]*)+)$/;

export function isOpenToTheBlocked(path: string): boolean {
  return OPEN_TO_THE_BLOCKED.test(path);
}

export function carriesCredentials({ headers }: IncomingMessage): boolean {
  return (
    (headers.cookie ??
      headers.authorization ??
      headers["x-doorward-key"] ??
      headers["x-api-key"] ??
      headers["x-forwarded-access-token"]) !== undefined
  );
}

/** Signed-in staff and valid keys and tokens pass a block, so that nobody locks themselves out. */
export async function passesBlock(request: IncomingMessage): Promise<boolean> {
  const isStaff = async (): Promise<boolean> => {
    const signedIn = await readSession(request.headers.cookie, publicOrigin(request).secure);
    return signedIn !== null && signedIn.subject.roles.length > 0;
  };
  const credentials = request.url!.startsWith("/v1/") ? bouncerCredentials(request.headers) : request.headers;
  if (await authenticate(credentials).catch(() => null)) return true;
  return withDeadline(isStaff(), settings().deadline, "The database").catch(() => false);
}

const OWN_FORM = `${appealForm(DEFAULT_SITE)}<p>Staff can <a href="/sign-in">sign in</a>.</p>`;

/** The 403 of Doorward's own pages and API. */
export function blockedReply(
  request: IncomingMessage,
  path: string,
  visit: BlockedVisit,
): Reply | Promise<Reply> {
  if (path.startsWith("/v1/")) return FORBIDDEN;
  const { accept = "" } = request.headers;
  const wantsJson = path.startsWith("/api/") || (accept.includes("json") && !accept.includes("html"));
  return wantsJson ? jsonReply(visit) : pageReply(visit, OWN_FORM);
}

/** The gate's 403. Caddy and Traefik show its body to the visitor; nginx can read only its headers. */
export function gateReply(request: IncomingMessage, visit: BlockedVisit): FrontReply | Promise<FrontReply> {
  const reply = request.headers.accept?.includes("html")
    ? pageReply(visit, appealLink(visit))
    : jsonReply(visit);
  return reply instanceof Promise
    ? reply.then((ready) => withReference(ready, visit))
    : withReference(reply, visit);
}

function withReference({ status, headers, body }: Reply, { reference, appealUrl }: BlockedVisit): FrontReply {
  return { status, headers, body, also: ["x-doorward-reference", reference, "x-doorward-appeal", appealUrl] };
}

/** A flood gets this, so it is written out: `errorReply` would take longer than all else. */
function jsonReply({ ip, reference, expiresAt, appealUrl }: BlockedVisit): Reply {
  const message = `The address ${ip} is blocked.`;
  if (deployment().renderError) {
    const details = { reference, expiresAt, appealUrl };
    const reasons = [{ policy: "address", rule: "enter", code: "blocked", details }];
    return errorReply({ status: 403, error: "blocked", message, reasons });
  }
  const end = expiresAt ? `"${expiresAt.toISOString()}"` : "null";
  const details = `{"reference":"${reference}","expiresAt":${end},"appealUrl":${JSON.stringify(appealUrl)}}`;
  return {
    status: 403,
    headers: { "content-type": JSON_TYPE, "cache-control": "no-store" },
    body: `{"error":"blocked","message":"${message}","reasons":[{"policy":"address","rule":"enter","code":"blocked","details":${details}}]}`,
  };
}

/** The deployment's own 403 page, or else the standard one. */
function pageReply(visit: BlockedVisit, below: string): Reply | Promise<Reply> {
  const reply = (body: string): Reply => ({
    status: 403,
    headers: BLOCKED_PAGE_HEADERS,
    body,
  });
  const custom = deployment().blockedPage;
  if (!custom) return reply(blockedPage(visit, below));
  return withDeadline((async () => custom(visit))(), settings().deadline, "blockedPage")
    .then((html: unknown) => {
      if (typeof html !== "string") throw new TypeError("blockedPage must return a string.");
      return reply(html);
    })
    .catch((error: unknown) => {
      raiseWarning(
        {
          part: "blockedPage",
          message: "The configuration's blockedPage failed, so the standard page is sent.",
          advice: "Mend it in doorward.config.mjs and restart. The log has the cause.",
        },
        error,
      );
      return reply(blockedPage(visit, below));
    });
}
