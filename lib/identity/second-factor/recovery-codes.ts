import { Secret } from "otpauth";
import type { Client } from "@/lib/db";
import { digest } from "../secrets";

const HOW_MANY = 10;

/** A code is 80 random bits, so a slow hash would add nothing. */
function hashOf(userId: string, code: string): string {
  return digest(`${userId} ${code.toLowerCase().replace(/[\s-]/g, "")}`);
}

function newCode(): string {
  return new Secret({ size: 10 }).base32.toLowerCase().replace(/.{4}(?=.)/g, "$&-");
}

/** Ends the user's codes, and gives the new ones, which are stored only as hashes. */
export async function replaceRecoveryCodes(tx: Client, userId: string): Promise<string[]> {
  const codes = Array.from({ length: HOW_MANY }, newCode);
  await tx.recoveryCode.deleteMany({ where: { userId } });
  await tx.recoveryCode.createMany({ data: codes.map((code) => ({ userId, hash: hashOf(userId, code) })) });
  return codes;
}

export async function spendRecoveryCode(tx: Client, userId: string, code: string): Promise<boolean> {
  return (await tx.recoveryCode.deleteMany({ where: { userId, hash: hashOf(userId, code) } })).count > 0;
}
