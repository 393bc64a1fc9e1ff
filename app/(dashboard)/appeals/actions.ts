"use server";

import { action } from "@/app/_guards/dashboard";
import { acceptAppeal, byAppealId, declineAppeal, findAppeal } from "@/lib/spam/appeals/answer-appeal";

export const acceptAppealAction = action(
  "appeal.accept",
  { input: byAppealId, load: findAppeal },
  acceptAppeal,
);

export const declineAppealAction = action(
  "appeal.decline",
  { input: byAppealId, load: findAppeal },
  declineAppeal,
);
