import { challengeFor, isTokenError } from "../oidc/token-error.ts";
import { readReasons, type Decision, type Reason } from "../policy/index.ts";

/** Why a call was not served, before it is shaped into a result, a response or a page. */
export interface Failure {
  status: number;
  /** `invalid_input`, `signed_out`, `forbidden`, `cross_origin`, `not_found`, `payload_too_large`, or one of the application's. */
  error: string;
  message: string;
  /** For bad input: the messages of each field. */
  fields?: Record<string, string[]>;
  /** For a denial. */
  decision?: Decision;
  /** What was thrown, such as a subclass of `NotAuthorizedError`. The wrapper sets it. */
  cause?: unknown;
  /** For a route's response. */
  headers?: Record<string, string>;
}

export interface FailureBody {
  error: string;
  message: string;
  reasons?: Reason[];
  fields?: Record<string, string[]>;
}

/** Thrown and caught inside one guard, so it never crosses a bundle. */
export class Rejection extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function invalidInput(message: string, fields?: Record<string, string[]>): Rejection {
  return new Rejection({ status: 400, error: "invalid_input", message, fields });
}

export function notFound(): Rejection {
  return new Rejection({ status: 404, error: "not_found", message: "Not found." });
}

export function hasSignedOutReason(decision: Decision): boolean {
  return readReasons(decision).all.some((reason) => reason.code === "signed_out");
}

export function denialFailure(decision: Decision, signedOut: boolean): Failure {
  const { message } = decision;
  if (!signedOut) return { status: 403, error: "forbidden", message, decision };
  return { status: 401, error: "signed_out", message, decision, headers: { "WWW-Authenticate": "Bearer" } };
}

export function tokenFailure(error: unknown): Failure | undefined {
  if (!isTokenError(error)) return undefined;
  return { status: error.status, error: error.code, message: error.message, headers: challengeFor(error) };
}

export function bodyOf({ error, message, decision, fields }: Failure): FailureBody {
  return {
    error,
    message,
    ...(decision === undefined ? {} : { reasons: decision.reasons }),
    ...(fields === undefined ? {} : { fields }),
  };
}
