import { deployment } from "@/lib/config/deployment";
import { log } from "@/lib/runtime/log";
import { hasWarning } from "@/lib/runtime/warnings";
import { isOutage } from "@/lib/db/outage";
import { driverCode, namedFault } from "@/lib/db/storage-faults";
import { isDoorwardError } from "@/lib/errors";
import type { ApiError } from "@/lib/kit/config";
import { bearerChallenge } from "@/lib/kit/oidc";
import { isNotAuthorizedError } from "@/lib/kit/policy";

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export const JSON_TYPE = "application/json; charset=utf-8";

/** PostgreSQL's codes for a number and a time that its column cannot hold, and Prisma's. */
const OUT_OF_RANGE = /^(22003|22008|P2020)$/;

/** What a caller is told of a failure. The cause of an unforeseen one goes to the log alone. */
export function describeError(failure: unknown, requestId?: string): ApiError {
  const error = namedFault(failure);
  if (isDoorwardError(error)) return { status: error.status, error: error.code, message: error.message };
  if (isNotAuthorizedError(error)) {
    return {
      status: 403,
      error: "forbidden",
      message: error.decision.message,
      reasons: [...error.decision.reasons],
    };
  }
  if (OUT_OF_RANGE.test(driverCode(error)))
    return { status: 400, error: "invalid_input", message: "A number or a date is out of range." };
  // An outage is logged when it begins, and not again for each request that meets it.
  const known = hasWarning("database");
  if (!known) log().error({ err: error, requestId }, "A request failed");
  return known || isOutage(error)
    ? { status: 503, error: "unavailable", message: "The database does not answer." }
    : {
        status: 500,
        error: "internal_error",
        message: "Something went wrong. The server's log has the cause.",
      };
}

export function errorReply(failure: ApiError): Reply {
  const headers: Reply["headers"] = { "content-type": JSON_TYPE, "cache-control": "no-store" };
  if (failure.status === 401) {
    const invalid = failure.error === "invalid_token" && {
      error: "invalid_token",
      description: failure.message,
    };
    headers["www-authenticate"] = bearerChallenge({ realm: "doorward", ...invalid });
  }
  return { status: failure.status, headers, body: renderError(failure) };
}

function renderError(failure: ApiError): string {
  try {
    const custom = deployment().renderError?.({ ...failure });
    if (custom !== undefined) return JSON.stringify(custom);
  } catch (error) {
    log().error({ err: error }, "renderError failed, so the standard error is sent");
  }
  const { error, message, reasons } = failure;
  return JSON.stringify({ error, message, reasons });
}
