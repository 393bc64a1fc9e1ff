import { signIn } from "next-auth/react";

const MESSAGES = new Map([
  ["CredentialsSignin", "The email or the password is wrong."],
  ["TooManyAttempts", "Too many failed attempts came from your address. Try again later."],
  ["Busy", "Too many people are signing in at once. Try again in a few seconds."],
  ["OAuthSignin", "The identity provider does not answer. Try again later, or use a password."],
  ["OAuthCallback", "Single sign-on was not completed. Try again; the server's log has the cause."],
  ["AccessDenied", "Your account has been deactivated. Ask an admin."],
]);

export function signInMessage(code: string): string {
  return MESSAGES.get(code) ?? "Signing in did not work. Try again; the server's log has the cause.";
}

/** Signs in and leaves for `next`, or gives the message that says why not. */
export async function passwordSignIn(
  email: string,
  password: string,
  next: string,
): Promise<string | undefined> {
  const result = await signIn("credentials", { email, password, redirect: false }).catch(() => undefined);
  if (!result?.ok || result.error) return signInMessage(result?.error ?? "");
  location.assign(next);
  return undefined;
}
