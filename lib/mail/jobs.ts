import type { Job } from "@/lib/config/job";

export const mailJobs: Job[] = [];
