import { type Job, MINUTE } from "@/lib/runtime/job";
import { movePeriods } from "./periods";
import { eraseAppealEmails, pruneReports } from "./retention";

export const reportJobs: Job[] = [
  { name: "move the overview's periods", everyMs: MINUTE, run: movePeriods },
  { name: "prune ended reports", everyMs: 10 * MINUTE, run: pruneReports },
  { name: "erase appeals' emails", everyMs: 10 * MINUTE, run: eraseAppealEmails },
];
