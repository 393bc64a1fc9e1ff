import type { Job } from "@/lib/config/job";

export const importJobs: Job[] = [];
