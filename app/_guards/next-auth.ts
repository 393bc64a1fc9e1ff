import type { NextAuthOptions } from "next-auth";
import CredentialsProvider from "next-auth/providers/credentials";
import type { OAuthConfig } from "next-auth/providers/oauth";
import { log } from "@/lib/runtime/log";
import { installation, settings } from "@/lib/config/settings";
import { endSession, SESSION_LIFE_MS, sessionCookieName } from "@/lib/identity/sign-in/sessions";
import { type SignInRefusal, signInWithPassword } from "@/lib/identity/sign-in/sign-in-with-password";
import { signOn } from "@/lib/identity/sign-in/sign-on";
import { type Exchange, originOf } from "@/lib/server/exchange";

/** What the form is told. */
const ERRORS: Record<SignInRefusal, string> = {
  wrong: "CredentialsSignin",
  too_many_attempts: "TooManyAttempts",
  busy: "Busy",
  code_required: "CodeRequired",
  wrong_code: "WrongCode",
  codes_paused: "CodesPaused",
};

/** The provider is asked nothing until someone chooses it, so passwords work while it is down. */
function signOnProviders(): OAuthConfig<{ sub: string }>[] {
  const { oidcDiscoveryUrl, oidcClientId, oidcClientSecret, oidcScopes } = settings();
  if (!oidcClientId) return [];
  return [
    {
      id: "oidc",
      name: "Single sign-on",
      type: "oauth",
      wellKnown: oidcDiscoveryUrl,
      clientId: oidcClientId,
      clientSecret: oidcClientSecret,
      client: oidcClientSecret ? {} : { token_endpoint_auth_method: "none" },
      authorization: { params: { scope: [...new Set(["openid", ...oidcScopes])].join(" ") } },
      idToken: true,
      checks: ["pkce", "state", "nonce"],
      httpOptions: { timeout: 10_000 },
      profile: ({ sub }) => ({ id: sub }),
    },
  ];
}

/** The details can hold tokens, and a message quotes values after its first comma. Neither is logged. */
function causeOf(details: { message?: string; error?: Error } | undefined): string | undefined {
  return (details?.error?.message ?? details?.message)?.split(",")[0]?.slice(0, 200);
}

/** The cookie holds only the id of a session row, and everything else is read from the database. */
export function nextAuthOptions(exchange: Exchange): NextAuthOptions {
  const { secure, client } = exchange;
  const cookie = (name: string): { name: string; options: object } => ({
    name,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  });
  const unavailable = (error: unknown): never => {
    // next-auth would put the message in a URL.
    log().error({ err: error, requestId: exchange.requestId }, "A sign-in failed");
    throw new Error("Unavailable");
  };
  const password = CredentialsProvider({
    credentials: { email: {}, password: {}, code: {} },
    async authorize(credentials) {
      const result = await signInWithPassword(credentials ?? {}, client, originOf(exchange)).catch(
        unavailable,
      );
      if (typeof result !== "string") return { id: result.userId, sessionId: result.sessionId };
      throw new Error(ERRORS[result]);
    },
  });

  return {
    secret: installation().secret,
    providers: [password, ...signOnProviders()],
    pages: { signIn: "/sign-in", error: "/sign-in" },
    session: { strategy: "jwt", maxAge: SESSION_LIFE_MS / 1000 },
    // Cookies ignore the port, so next-auth's own names would clash with another application's on this host.
    cookies: {
      sessionToken: cookie(sessionCookieName(secure)),
      csrfToken: cookie(`${secure ? "__Host-" : ""}doorward.csrf`),
      callbackUrl: cookie(`${secure ? "__Secure-" : ""}doorward.return`),
      pkceCodeVerifier: cookie(`${secure ? "__Host-" : ""}doorward.pkce`),
      state: cookie(`${secure ? "__Host-" : ""}doorward.state`),
      nonce: cookie(`${secure ? "__Host-" : ""}doorward.nonce`),
    },
    callbacks: {
      async signIn({ user, account, profile }) {
        if (account?.type !== "oauth") return true;
        const sessionId = await signOn({ ...profile }, account.access_token, originOf(exchange)).catch(
          unavailable,
        );
        Object.assign(user, { sessionId });
        return sessionId !== null;
      },
      // Whatever its type says, `user` is given only at the moment of signing in.
      jwt: ({ token, user }) =>
        user !== undefined && "sessionId" in user ? { sessionId: user.sessionId } : token,
    },
    events: {
      signOut: ({ token }) =>
        typeof token?.sessionId === "string" ? endSession(token.sessionId) : undefined,
    },
    logger: {
      error: (code, details) =>
        log().warn(
          { code, cause: causeOf(details), requestId: exchange.requestId },
          "next-auth reported an error",
        ),
      warn: () => undefined,
      debug: () => undefined,
    },
  };
}
