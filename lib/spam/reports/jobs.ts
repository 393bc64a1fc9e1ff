import { type Job, MINUTE, SECOND } from "@/lib/runtime/job";
import { prunePasses } from "../addresses/passes";
import { settleEndedAppeals } from "../appeals/open-appeals";
import { movePeriods } from "./periods";
import { eraseAppealEmails, pruneReports } from "./retention";

export const reportJobs: Job[] = [
  { name: "move the overview's periods", everyMs: MINUTE, run: movePeriods },
  { name: "settle appeals", everyMs: 2 * SECOND, run: settleEndedAppeals },
  { name: "prune passes", everyMs: MINUTE, run: prunePasses },
  { name: "prune ended reports", everyMs: 10 * MINUTE, run: pruneReports },
  { name: "erase appeals' emails", everyMs: 10 * MINUTE, run: eraseAppealEmails },
];
