import { apiRoute } from "@/app/_guards/api";
import { appealsInput, listAppeals } from "@/lib/spam/appeals/list-appeals";

export const GET = apiRoute("appeal.list", { input: appealsInput }, listAppeals);
