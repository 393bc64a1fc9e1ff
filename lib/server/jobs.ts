import { auditJobs } from "@/lib/audit/jobs";
import { type Job, MINUTE, SECOND } from "@/lib/runtime/job";
import { feedSlot } from "@/lib/db";
import { pruneChanges } from "@/lib/db/prune-changes";
import { postWarnings } from "@/lib/db/warning-board";
import { identityJobs } from "@/lib/identity/jobs";
import { mailJobs } from "@/lib/notify/jobs";
import { probeStore } from "@/lib/spam/attempts/store-health";
import { pruneAttempts } from "@/lib/spam/attempts/stores";
import { importJobs } from "@/lib/lists/imports/jobs";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { watchJobs } from "@/lib/spam/watches/jobs";
import { deriveWarnings } from "./warning-sources";

export const JOBS: Job[] = [
  { name: "follow changes", everyMs: 100, run: () => feedSlot.get().catchUp() },
  { name: "prune changes", everyMs: MINUTE, run: pruneChanges },
  { name: "expire reports", everyMs: SECOND, run: expireReports },
  { name: "prune attempts", everyMs: 5 * SECOND, run: () => pruneAttempts(Date.now()) },
  { name: "probe the attempt store", everyMs: SECOND, run: probeStore },
  { name: "post warnings", everyMs: SECOND / 2, run: () => postWarnings() },
  { name: "derive warnings", everyMs: 5 * SECOND, run: () => deriveWarnings() },
  ...auditJobs,
  ...identityJobs,
  ...importJobs,
  ...mailJobs,
  ...watchJobs,
];
