// RFC 6238 as every authenticator app reads it: SHA-1, six digits, 30 seconds.
import { Secret, TOTP } from "otpauth";

export function newTotpSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What the QR code holds. The host tells installations apart in the app. */
export function totpUri(secret: string, email: string, host: string): string {
  // A colon would end the issuer.
  const issuer = `Doorward (${host.replace(/^\[.*/, "IPv6")})`;
  return new TOTP({ issuer, label: email, secret }).toString();
}

/** The step that a code is for, if that is the present one or next to it, and later than `after`. */
export function stepOfCode(secret: string, code: string, after = 0): number | null {
  const totp = new TOTP({ secret });
  const timestamp = Date.now();
  const delta = totp.validate({ token: code.replace(/\s/g, ""), timestamp, window: 1, afterCounter: after });
  return delta === null ? null : totp.counter({ timestamp }) + delta;
}
