import { type Job, MINUTE } from "@/lib/runtime/job";
import { pruneVetoes } from "./vetoes";

export const watchJobs: Job[] = [{ name: "prune vetoes", everyMs: 60 * MINUTE, run: pruneVetoes }];
