import { type Job, MINUTE } from "@/lib/runtime/job";
import { pruneAuditLog } from "./prune";

export const auditJobs: Job[] = [{ name: "prune the audit log", everyMs: 60 * MINUTE, run: pruneAuditLog }];
