import { z } from "zod";
import type { Client as Visitor } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { installation } from "@/lib/config/settings";
import { transaction } from "@/lib/db";
import { DoorwardError } from "@/lib/errors";
import { MINUTE } from "@/lib/runtime/job";
import type { Auth } from "@/policies";
import { asGuess } from "../sign-in/proof";
import { about, loadPeople } from "../users/people";
import { replaceRecoveryCodes } from "./recovery-codes";
import { newTotpSecret, stepOfCode, totpUri } from "./totp";
import { type ProofInput, withProof } from "./with-proof";

const TIME_TO_CONFIRM_MS = 15 * MINUTE;

export interface NewFactor {
  secret: string;
  uri: string;
}

/** The secret belongs to this sign-in alone, and changes nothing until a code confirms it. */
export async function startEnrolment(auth: Auth, input: ProofInput, visitor: Visitor): Promise<NewFactor> {
  await auth.authorize("secondFactor.enrol");
  const { label, sessionId = "" } = auth.context.subject!;
  const secret = newTotpSecret();
  await withProof({ auth, visitor, action: "secondFactor.start" }, input, (tx) =>
    tx.session.updateMany({
      where: { id: sessionId },
      data: { newFactor: secret, newFactorEnds: new Date(Date.now() + TIME_TO_CONFIRM_MS) },
    }),
  );
  return { secret, uri: totpUri(secret, label, new URL(installation().url).hostname) };
}

export const confirmInput = z.object({ code: field.requiredText(100) });

/** Replaces an earlier factor, ends the user's other sign-ins, and gives the recovery codes. */
export async function confirmEnrolment(
  auth: Auth,
  { code }: z.output<typeof confirmInput>,
  visitor: Visitor,
): Promise<string[]> {
  await auth.authorize("secondFactor.enrol");
  const { id: userId, sessionId = "" } = auth.context.subject!;
  const action = "secondFactor.enrol";
  return asGuess({ auth, visitor, action }, () =>
    transaction(async (tx) => {
      const where = { id: sessionId };
      const session = await tx.session.findFirst({ where: { ...where, newFactorEnds: { gt: new Date() } } });
      const secret = session?.newFactor;
      if (!secret)
        throw new DoorwardError(409, "conflict", "This setup has ended. Reload the page to start again.");
      const lastStep = stepOfCode(secret, code);
      if (lastStep === null) return "wrong_code";

      await tx.secondFactor.deleteMany({ where: { userId } });
      await tx.secondFactor.create({ data: { userId, secret, lastStep } });
      await tx.session.update({ where, data: { newFactor: null, newFactorEnds: null } });
      await tx.session.deleteMany({ where: { userId, NOT: where } });
      const [person] = await loadPeople(tx, { where: { id: userId } });
      await audit(tx, auth.context, { action, ...about(person!) });
      return replaceRecoveryCodes(tx, userId);
    }),
  );
}
