import { apiRoute } from "@/app/_guards/api";
import { readStats, statsInput } from "@/lib/spam/stats/read-stats";

export const GET = apiRoute("spamReport.list", { input: statsInput }, readStats);
