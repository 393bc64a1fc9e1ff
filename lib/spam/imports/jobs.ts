import { type Job, SECOND } from "@/lib/config/job";
import { settleBatches } from "./batches";

export const importJobs: Job[] = [{ name: "settle imports", everyMs: SECOND, run: settleBatches }];
