import { apiRoute } from "@/app/_guards/api";
import { acceptAppeal, byAppealId, findAppeal } from "@/lib/spam/appeals/answer-appeal";

export const POST = apiRoute("appeal.accept", { input: byAppealId, load: findAppeal }, acceptAppeal);
