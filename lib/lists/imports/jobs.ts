import { type Job, SECOND } from "@/lib/runtime/job";
import { settleBatches } from "./batches";

export const importJobs: Job[] = [{ name: "settle imports", everyMs: SECOND, run: settleBatches }];
