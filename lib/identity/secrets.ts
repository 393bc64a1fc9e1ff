import { hash, randomBytes } from "node:crypto";

/** 256 random bits, for a key, a link or a session. */
export function newSecret(): string {
  return randomBytes(32).toString("base64url");
}

/** What is stored in place of a secret from `newSecret`. */
export function digest(secret: string): string {
  return hash("sha256", secret, "hex");
}
