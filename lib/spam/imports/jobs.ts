import { type Job, SECOND } from "@/lib/config/job";
import { settleAbandoned } from "./batches";

export const importJobs: Job[] = [
  { name: "settle abandoned imports", everyMs: 5 * SECOND, run: settleAbandoned },
];
