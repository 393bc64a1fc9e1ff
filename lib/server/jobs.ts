import { auditJobs } from "@/lib/audit/jobs";
import { type Job, MINUTE, SECOND } from "@/lib/runtime/job";
import { driverSlot } from "@/lib/db";
import { pruneChanges } from "@/lib/db/prune-changes";
import { feedJobs } from "@/lib/enforce/feed/prune-journal";
import { identityJobs } from "@/lib/identity/jobs";
import { outboxJobs } from "@/lib/notify/jobs";
import { pruneAttempts } from "@/lib/spam/attempts/stores";
import { importJobs } from "@/lib/lists/imports/jobs";
import { subscriptionJobs } from "@/lib/lists/subscriptions/jobs";
import { eventJobs } from "@/lib/spam/events/jobs";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { reportJobs } from "@/lib/spam/reports/jobs";
import { statsJobs } from "@/lib/spam/stats/jobs";
import { watchJobs } from "@/lib/spam/watches/jobs";
import { deriveWarnings } from "./warning-sources";

/** These run in the dashboard's process. The few that need the front's memory are in front/jobs.ts. */
export const JOBS: Job[] = [
  { name: "checkpoint", everyMs: 250, run: () => driverSlot.get().checkpoint?.() },
  { name: "prune changes", everyMs: MINUTE, run: pruneChanges },
  { name: "expire reports", everyMs: SECOND, run: expireReports },
  { name: "prune attempts", everyMs: 5 * SECOND, run: () => pruneAttempts(Date.now()) },
  { name: "derive warnings", everyMs: 5 * SECOND, run: () => deriveWarnings() },
  ...auditJobs,
  ...eventJobs,
  ...feedJobs,
  ...identityJobs,
  ...importJobs,
  ...outboxJobs,
  ...reportJobs,
  ...statsJobs,
  ...subscriptionJobs,
  ...watchJobs,
];
