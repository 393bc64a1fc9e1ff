import { transaction, type Webhook } from "@/lib/db";
import { messageOf } from "@/lib/errors";
import { SECOND } from "@/lib/runtime/job";
import { type Answer, callOut } from "../outbound/call";
import { type Notice, typeOf } from "./events";
import { FORMATS, type WebhookFormat } from "./formats";

const LIMIT_MS = 15 * SECOND;
const LONGEST_WAIT_MS = 3600 * SECOND;
export const DELIVERIES_KEPT = 200;

export interface Try {
  delivered: boolean;
  /** Absent when no answer came. */
  status?: number;
  /** Safe to show. The answer's body is never read, as it may repeat the URL. */
  detail: string;
  /** How long the receiver asked to be left alone. */
  waitMs: number;
  durationMs: number;
}

export async function post(webhook: Webhook, notice: Notice, signal?: AbortSignal): Promise<Try> {
  const { body, headers } = FORMATS[webhook.format as WebhookFormat](notice, webhook.secret);
  const call = {
    body,
    headers: { "content-type": "application/json", ...headers },
    limitMs: LIMIT_MS,
    maxBytes: 0,
  };
  const start = performance.now();
  const result = await callOut(webhook.url, { ...call, signal }, resultOf).catch((error: unknown) => ({
    delivered: false,
    detail: messageOf(error),
    waitMs: 0,
  }));
  return { ...result, durationMs: Math.round(performance.now() - start) };
}

function resultOf({ status, statusText, headers }: Answer): Omit<Try, "durationMs"> {
  const after = headers["retry-after"] ?? "";
  const waitMs = Number(after) * SECOND || Date.parse(after) - Date.now() || 0;
  const redirects = status >= 300 && status < 400;
  return {
    delivered: status >= 200 && status < 300,
    status,
    detail: `It answered ${statusText}.${redirects ? " A webhook follows no redirect: add the URL that it leads to." : ""}`,
    waitMs: Math.min(waitMs, LONGEST_WAIT_MS),
  };
}

/** Writes a try to the delivery log. The webhook may have been removed meanwhile. */
export function logTry(
  { id: webhookId }: Webhook,
  notice: Notice,
  { delivered, detail, durationMs }: Try,
  dropped = false,
): Promise<void> {
  return transaction(async (tx) => {
    const lastError = delivered ? null : detail;
    if ((await tx.webhook.updateMany({ where: { id: webhookId }, data: { lastError } })).count === 0) return;
    const outcome = delivered ? "delivered" : dropped ? "dropped" : "failed";
    await tx.webhookDelivery.create({
      data: { webhookId, type: typeOf(notice), events: notice.total, outcome, detail, durationMs },
    });
    const where = { webhookId };
    const old = await tx.webhookDelivery.findFirst({ where, orderBy: { id: "desc" }, skip: DELIVERIES_KEPT });
    if (old) await tx.webhookDelivery.deleteMany({ where: { webhookId, id: { lte: old.id } } });
  });
}
