import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import type { Client } from "@/lib/db";
import { asGuess, currentPassword, type Proof, provePassword } from "../sign-in/proof";
import { about } from "../users/people";
import { spendCode } from "./spend-code";

export const proofInput = z.object({ current: currentPassword, code: field.optional(field.text(100)) });
export type ProofInput = z.output<typeof proofInput>;

/** Makes and audits a change for someone who gives their password, and a code if they have a second factor. */
export async function withProof<T>(
  proof: Proof,
  { current, code }: ProofInput,
  change: (tx: Client, userId: string) => Promise<T>,
): Promise<T> {
  const asOwner = await provePassword(proof, current);
  const { made } = await asGuess(proof, () =>
    asOwner(async (tx, person) => {
      const verdict = await spendCode(tx, person.id, code);
      if (typeof verdict === "string") return verdict;
      const done = { made: await change(tx, person.id) };
      await audit(tx, proof.auth.context, { action: proof.action, ...about(person) });
      return done;
    }),
  );
  return made;
}
