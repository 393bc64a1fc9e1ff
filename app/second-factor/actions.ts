"use server";

import { action, currentExchange } from "@/app/_guards/dashboard";
import { confirmEnrolment, confirmInput, startEnrolment } from "@/lib/identity/second-factor/enrol";
import { removeSecondFactor, renewRecoveryCodes, requirement } from "@/lib/identity/second-factor/manage";
import { proofInput } from "@/lib/identity/second-factor/with-proof";

export const startEnrolmentAction = action("secondFactor.enrol", { input: proofInput }, async (auth, input) =>
  startEnrolment(auth, input, (await currentExchange()).client),
);

export const confirmEnrolmentAction = action(
  "secondFactor.enrol",
  { input: confirmInput },
  async (auth, input) => confirmEnrolment(auth, input, (await currentExchange()).client),
);

export const renewRecoveryCodesAction = action(
  "secondFactor.renewCodes",
  { input: proofInput },
  async (auth, input) => renewRecoveryCodes(auth, input, (await currentExchange()).client),
);

export const removeSecondFactorAction = action(
  "secondFactor.remove",
  { input: proofInput, load: requirement },
  async (auth, input) => removeSecondFactor(auth, input, (await currentExchange()).client),
);
