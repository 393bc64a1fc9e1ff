import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { inHashingTurn } from "./hashing-turns";

/** N, r and p: one of OWASP's equivalent settings, at 32 MB a hash. Each hash names its own, so they can rise. */
const COST = [2 ** 15, 8, 3];
const KEY_BYTES = 32;

/** Checked when there is no such account, so that the answer takes as long. */
const DECOY = ["scrypt", ...COST, "A".repeat(22), "A".repeat(43)].join("$");

export const newPassword = z
  .string("is required")
  .min(8, "must be at least 8 characters")
  .max(1024, "must be at most 1024 characters");

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ["scrypt", ...COST, salt.toString("base64url"), key.toString("base64url")].join("$");
}

export async function verifyPassword(password: string, stored: string | null | undefined): Promise<boolean> {
  const [, N, r, p, salt = "", key = ""] = (stored ?? DECOY).split("$");
  const derived = await derive(password, Buffer.from(salt, "base64url"), [N, r, p].map(Number));
  return timingSafeEqual(derived, Buffer.from(key, "base64url")) && typeof stored === "string";
}

function derive(password: string, salt: Buffer, [N, r, p]: number[]): Promise<Buffer> {
  return inHashingTurn(
    () =>
      new Promise((resolve, reject) => {
        scrypt(password.normalize("NFKC"), salt, KEY_BYTES, { N, r, p, maxmem: 2 ** 28 }, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}
