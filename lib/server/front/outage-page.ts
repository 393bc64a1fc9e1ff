import type { IncomingMessage } from "node:http";
import { hasWarning } from "@/lib/runtime/warnings";
import { plainPage } from "@/lib/text/plain-page";
import { errorReply, type Reply } from "../api-error";
import { BLOCKED_PAGE_HEADERS } from "./security-headers";
import { DASHBOARD_IS_DOWN } from "./supervisor";

const NO_PAGE = /^\/(api\/|v1\/|_next\/|icon\.svg$|robots\.txt$)/;

function page(title: string, text: string): Reply {
  return {
    status: 503,
    headers: { ...BLOCKED_PAGE_HEADERS, "retry-after": "5" },
    body: plainPage(title, "wait")(`<p>${text}</p>`),
  };
}

const NO_DATABASE = page(
  "The database does not answer",
  "Existing blocks and keys still hold. Reload this page once the database is back; Doorward needs no restart.",
);
const NO_DASHBOARD = page(
  "The dashboard is restarting",
  "The gate still works and blocks still hold. Reload this page in a few seconds.",
);

function wantsPage({ method }: IncomingMessage, path: string): boolean {
  return method === "GET" && !NO_PAGE.test(path);
}

/** What the front answers in the place of the dashboard's process. */
export function restartReply(request: IncomingMessage, path: string): Reply {
  if (wantsPage(request, path)) return NO_DASHBOARD;
  const reply = errorReply({ status: 503, error: "unavailable", message: DASHBOARD_IS_DOWN });
  return { ...reply, headers: { ...reply.headers, "retry-after": "5" } };
}

/** Without the database no page can even tell who is asking, and Next.js would show an error that names no cause. */
export function outagePage(request: IncomingMessage, path: string): Reply | null {
  return hasWarning("database") && wantsPage(request, path) ? NO_DATABASE : null;
}
