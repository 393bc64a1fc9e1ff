import { type Job, MINUTE, SECOND } from "@/lib/runtime/job";
import { pruneSums } from "./prune-sums";
import { saveCounts } from "./save-counts";

export const statsJobs: Job[] = [
  { name: "save the overview's counts", everyMs: 3 * SECOND, run: saveCounts },
  { name: "prune the overview's sums", everyMs: MINUTE, run: pruneSums },
];
