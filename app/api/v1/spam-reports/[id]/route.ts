import { apiRoute } from "@/app/_guards/api";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { byId, findReport, showReport } from "@/lib/spam/reports/find-report";

export const GET = apiRoute("spamReport.show", { input: byId, load: findReport }, showReport);

export const DELETE = apiRoute("spamReport.clear", { input: byId, load: findReport }, clearReport);
