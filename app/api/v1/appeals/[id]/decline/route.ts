import { apiRoute } from "@/app/_guards/api";
import { declineAppeal, byAppealId, findAppeal } from "@/lib/spam/appeals/answer-appeal";

export const POST = apiRoute("appeal.decline", { input: byAppealId, load: findAppeal }, declineAppeal);
