import type { NextAuthOptions } from "next-auth";
import CredentialsProvider from "next-auth/providers/credentials";
import { log } from "@/lib/config/log";
import { installation } from "@/lib/config/settings";
import { endSession, SESSION_LIFE_MS, sessionCookieName } from "@/lib/identity/sign-in/sessions";
import { signInWithPassword } from "@/lib/identity/sign-in/sign-in-with-password";
import { type Exchange, originOf } from "@/lib/server/exchange";

/** The cookie holds only the id of a session row, and everything else is read from the database. */
export function nextAuthOptions(exchange: Exchange): NextAuthOptions {
  const { secure, client } = exchange;
  const cookie = (name: string): { name: string; options: object } => ({
    name,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  });
  const password = CredentialsProvider({
    credentials: { email: {}, password: {} },
    async authorize(credentials) {
      const result = await signInWithPassword(credentials ?? {}, client, originOf(exchange)).catch(
        (error: unknown) => {
          // next-auth would put the message in a URL.
          log().error({ err: error, requestId: exchange.requestId }, "A sign-in failed");
          throw new Error("Unavailable");
        },
      );
      if (result === "too_many_attempts") throw new Error("TooManyAttempts");
      return result === "wrong" ? null : { id: result.userId, sessionId: result.sessionId };
    },
  });

  return {
    secret: installation().secret,
    providers: [password],
    pages: { signIn: "/sign-in", error: "/sign-in" },
    session: { strategy: "jwt", maxAge: SESSION_LIFE_MS / 1000 },
    // Cookies ignore the port, so next-auth's own names would clash with another application's on this host.
    cookies: {
      sessionToken: cookie(sessionCookieName(secure)),
      csrfToken: cookie(`${secure ? "__Host-" : ""}doorward.csrf`),
      callbackUrl: cookie(`${secure ? "__Secure-" : ""}doorward.return`),
    },
    callbacks: {
      jwt: ({ token, user }) => (user && "sessionId" in user ? { sessionId: user.sessionId } : token),
    },
    events: {
      signOut: ({ token }) =>
        typeof token?.sessionId === "string" ? endSession(token.sessionId) : undefined,
    },
    logger: {
      // Its details can hold tokens, so only the code is logged.
      error: (code) => log().warn({ code, requestId: exchange.requestId }, "next-auth reported an error"),
      warn: () => undefined,
      debug: () => undefined,
    },
  };
}
