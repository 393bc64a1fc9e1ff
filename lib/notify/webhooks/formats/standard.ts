// https://www.standardwebhooks.com
import { createHmac, randomBytes } from "node:crypto";
import { type Notice, typeOf } from "../events";
import { linkTo } from "./chat-message";
import type { Format } from "./format";

const PREFIX = "whsec_";

export function newSigningSecret(): string {
  return PREFIX + randomBytes(32).toString("base64");
}

export const standard: Format = (notice, secret) => {
  const body = JSON.stringify(payloadOf(notice));
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", Buffer.from(secret!.slice(PREFIX.length), "base64"))
    .update(`${notice.id}.${timestamp}.${body}`)
    .digest("base64");
  return {
    body,
    headers: {
      "webhook-id": notice.id,
      "webhook-timestamp": timestamp,
      "webhook-signature": `v1,${signature}`,
    },
  };
};

function payloadOf(notice: Notice): object {
  const events = notice.events.map((event) => ({ ...event, data: { ...event.data, url: linkTo(event) } }));
  if (notice.total === 1) return events[0]!;
  const timestamp = events.at(-1)?.timestamp ?? new Date().toISOString();
  const data = { site: notice.site, ...(notice.total > 0 && { count: notice.total, events }) };
  return { id: notice.id, type: typeOf(notice), timestamp, data };
}
