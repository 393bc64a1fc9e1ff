import type { IncomingMessage } from "node:http";
import { settings } from "@/lib/config/settings";
import { otherOriginAdvice } from "@/lib/config/origin";
import type { Reply } from "../api-error";
import { publicOrigin } from "./client";

/** Next.js refuses a server action from another origin with a 500 that names no cause. */
export function otherOriginReply(request: IncomingMessage, path: string): Reply | null {
  const { origin, "next-action": action, "content-type": type = "" } = request.headers;
  if (request.method !== "POST" || origin === undefined) return null;
  const isForm = type.startsWith("multipart/form-data") && !/^\/(api|uploads|v1)\//.test(path);
  if (action === undefined && !isForm) return null;
  if (URL.canParse(origin) && new URL(origin).host === publicOrigin(request).host) return null;
  return {
    status: 403,
    // With exactly this type, Next.js gives the text to the page.
    headers: {
      "content-type": "text/plain",
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
    },
    body: `This request comes from another origin, so nothing was changed. ${otherOriginAdvice(settings().url)}`,
  };
}
