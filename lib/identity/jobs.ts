import { type Job, MINUTE } from "@/lib/runtime/job";
import { pruneSessions } from "./sign-in/sessions";

export const identityJobs: Job[] = [{ name: "prune sessions", everyMs: 60 * MINUTE, run: pruneSessions }];
