import type { Client } from "@/lib/db";
import { MINUTE } from "@/lib/runtime/job";
import { spendRecoveryCode } from "./recovery-codes";
import { stepOfCode } from "./totp";

/** The `sign-in` watch counts by address, and someone with many addresses could guess six digits. */
const WRONG_BEFORE_A_PAUSE = 20;
const PAUSE_MS = 60 * MINUTE;

export type CodeRefusal = "code_required" | "wrong_code" | "codes_paused";
export type CodeVerdict = { taken: "no code" | "code" | "recovery code" } | CodeRefusal;

/**
 * Takes the app's code or a recovery code, from someone who has given the right password. Under the transaction's
 * lock, which all instances share, a code is taken once. Commit after a refusal too: wrong codes are counted.
 */
export async function spendCode(tx: Client, userId: string, code = ""): Promise<CodeVerdict> {
  const where = { userId };
  const factor = await tx.secondFactor.findUnique({ where });
  if (!factor) return { taken: "no code" };
  if (code.trim() === "") return "code_required";

  const paused = factor.pausedUntil !== null && factor.pausedUntil.getTime() > Date.now();
  const step = paused ? null : stepOfCode(factor.secret, code, factor.lastStep);
  if (step !== null || (await spendRecoveryCode(tx, userId, code))) {
    const data = { lastStep: step ?? factor.lastStep, wrongCodes: 0, pausedUntil: null };
    await tx.secondFactor.update({ where, data });
    return { taken: step === null ? "recovery code" : "code" };
  }
  if (paused) return "codes_paused";

  const wrongCodes = factor.wrongCodes + 1;
  const pausedUntil = wrongCodes >= WRONG_BEFORE_A_PAUSE ? new Date(Date.now() + PAUSE_MS) : null;
  await tx.secondFactor.update({ where, data: { wrongCodes, pausedUntil } });
  return "wrong_code";
}
