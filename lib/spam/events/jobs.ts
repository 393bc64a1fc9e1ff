import { type Job, MINUTE, SECOND } from "@/lib/runtime/job";
import { locateReports } from "../places/locate-reports";
import { pruneEvidence } from "../reports/evidence";
import { pruneBatches } from "./batches";

export const eventJobs: Job[] = [
  { name: "prune event batches", everyMs: MINUTE, run: pruneBatches },
  { name: "prune evidence", everyMs: MINUTE, run: pruneEvidence },
  { name: "locate reports", everyMs: 5 * SECOND, run: locateReports },
];
