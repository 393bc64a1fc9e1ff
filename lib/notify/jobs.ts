import { type Job, MINUTE } from "@/lib/runtime/job";
import { mailerSlot } from "./mail/mailer";
import { pruneOutbox } from "./prune-outbox";
import { sendOutbox } from "./send-outbox";
import { POLL_MS } from "./serve-queues";
import { sendWebhooks } from "./webhooks/send-webhooks";
import { deliver } from "./mail/transport";

mailerSlot.set(deliver);

export const outboxJobs: Job[] = [
  { name: "send mail", everyMs: POLL_MS, run: sendOutbox },
  { name: "send webhooks", everyMs: POLL_MS, run: sendWebhooks },
  { name: "prune the outbox", everyMs: 10 * MINUTE, run: () => pruneOutbox() },
];
