import type { IncomingMessage } from "node:http";
import { hasWarning } from "@/lib/runtime/warnings";
import type { Reply } from "../api-error";
import { BLOCKED_PAGE_HEADERS } from "./security-headers";

const NO_PAGE = /^\/(api\/|_next\/|icon\.svg$|robots\.txt$)/;
const TITLE = "The database does not answer";
const STYLE =
  ":root{color-scheme:light dark}body{font:16px/1.5 system-ui,sans-serif;max-width:30rem;margin:10vh auto;padding:0 1rem}h1{font-size:1.4rem}";

const REPLY: Reply = {
  status: 503,
  headers: { ...BLOCKED_PAGE_HEADERS, "retry-after": "5" },
  body: `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1"><title>${TITLE}</title><style>${STYLE}</style><main><h1>${TITLE}</h1><p>Existing blocks and keys still hold. Reload this page once the database is back; Doorward needs no restart.</p></main></html>`,
};

/** Without the database no page can even tell who is asking, and Next.js would show an error that names no cause. */
export function outagePage(request: IncomingMessage, path: string): Reply | null {
  return hasWarning("database") && request.method === "GET" && !NO_PAGE.test(path) ? REPLY : null;
}
