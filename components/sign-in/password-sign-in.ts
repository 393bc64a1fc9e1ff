import { signIn } from "next-auth/react";

const MESSAGES = new Map([
  ["CredentialsSignin", "The email or the password is wrong."],
  ["WrongCode", "The code is wrong, or has been used. Wait for the next one."],
  [
    "CodesPaused",
    "Too many wrong codes were given with your password, so the app's codes are paused for an hour. Use a recovery code, and then change your password.",
  ],
  ["TooManyAttempts", "Too many failed attempts came from your address. Try again later."],
  ["Busy", "Too many people are signing in at once. Try again in a few seconds."],
  ["OAuthSignin", "The identity provider does not answer. Try again later, or use a password."],
  ["OAuthCallback", "Single sign-on was not completed. Try again; the server's log has the cause."],
  ["AccessDenied", "Your account has been deactivated. Ask an admin."],
]);

export function signInMessage(code: string): string {
  return MESSAGES.get(code) ?? "Signing in did not work. Try again; the server's log has the cause.";
}

/** The password is right, and the account has a second factor. */
export const CODE_REQUIRED = "CodeRequired";

/** Signs in and leaves for `next`, or gives the error that says why not. */
export async function passwordSignIn(
  credentials: { email: string; password: string; code?: string },
  next: string,
): Promise<string | undefined> {
  const result = await signIn("credentials", { ...credentials, redirect: false }).catch(() => undefined);
  if (!result?.ok || result.error) return result?.error ?? "Unavailable";
  location.assign(next);
  return undefined;
}
