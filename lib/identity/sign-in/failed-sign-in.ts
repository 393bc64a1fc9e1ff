import { auditRefusal } from "@/lib/audit/refusals";
import type { User } from "@/lib/db";
import type { Origin } from "@/policies/subject";
import { labelOf } from "../users/user-subject";

export const FAILURES = {
  unknown_email: "No account has this email.",
  wrong_password: "The password is wrong.",
  wrong_code: "The password is right, but the code is wrong or has been used.",
  codes_paused: "The password is right, but the account's codes are paused after too many wrong ones.",
  deactivated: "The account is deactivated.",
  too_many_attempts: "Too many failed attempts came from this address.",
  busy: "Too many sign-ins came at once, so the password was not checked.",
};

/** An unknown email is not kept: people type their password into that field. */
export function auditFailedSignIn(
  origin: Origin,
  reason: keyof typeof FAILURES,
  user: User | null,
): Promise<void> {
  return auditRefusal(
    { subject: null, origin },
    {
      action: "session.create",
      ...(user && { target: `user:${user.id}` }),
      details: { message: FAILURES[reason], reasons: [reason], ...(user && { user: labelOf(user) }) },
    },
  );
}
