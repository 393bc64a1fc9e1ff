import { auditDenial } from "@/lib/audit/refusals";
import { isInputError } from "@/lib/errors";
import type { Failure, GuardOptions } from "@/lib/kit/next";
import type { Policies } from "@/policies";
import { describeError, errorReply } from "@/lib/server/api-error";

export function routeFailure({ status, error, message, decision }: Failure): Response {
  const { headers, body } = errorReply({
    status,
    error,
    message,
    ...(decision && { reasons: decision.reasons }),
  });
  return new Response(body, { status, headers });
}

/** What the dashboard's guards and the API's have in common. */
export const shared = {
  mapError: (error, { auth }) => ({
    ...describeError(error, auth?.context.origin.requestId ?? undefined),
    ...(isInputError(error) && { fields: { [error.field]: [error.problem] } }),
    decision: undefined,
  }),
  onDenied: (error, { auth, record }) => auth && auditDenial(auth.context, error, record),
} satisfies Partial<GuardOptions<Policies>>;
