import { type Job, MINUTE } from "@/lib/runtime/job";
import { mailerSlot } from "./mail/mailer";
import { pruneOutbox } from "./prune-outbox";
import { POLL_MS, sendOutbox } from "./send-outbox";
import { deliver } from "./mail/transport";

mailerSlot.set(deliver);

export const mailJobs: Job[] = [
  { name: "send mail", everyMs: POLL_MS, run: sendOutbox },
  { name: "prune the outbox", everyMs: 10 * MINUTE, run: () => pruneOutbox() },
];
