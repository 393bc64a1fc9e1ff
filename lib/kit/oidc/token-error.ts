import { bearerChallenge } from "./bearer.ts";

const statuses = {
  unauthorized: 401,
  invalid_token: 401,
  discovery_metadata_fetch_failed: 503,
  discovery_metadata_invalid: 503,
  jwks_fetch_failed: 503,
  jwks_parse_failed: 503,
} as const;

export type TokenErrorCode = keyof typeof statuses;

const brand = Symbol.for("doorward.TokenError");

/** The message is safe to send to the caller. What is meant for the log is in `cause`. */
export class TokenError extends Error {
  override readonly name = "TokenError";
  readonly code: TokenErrorCode;
  /** 401 when the caller is at fault, 503 when the provider is. */
  readonly status: 401 | 503;

  constructor(code: TokenErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.status = statuses[code];
    Object.defineProperty(this, brand, { value: true });
  }
}

/** Use this and not `instanceof`: each Next.js bundle has its own copy of the class. */
export function isTokenError(error: unknown): error is TokenError {
  return typeof error === "object" && error !== null && brand in error;
}

/** The header that a 401 needs. A 503 has none, since another token would not help. */
export function challengeFor({ code, message, status }: TokenError, realm?: string): Record<string, string> {
  if (status !== 401) return {};
  const details = code === "unauthorized" ? {} : { error: code, description: message };
  return { "WWW-Authenticate": bearerChallenge({ realm, ...details }) };
}
