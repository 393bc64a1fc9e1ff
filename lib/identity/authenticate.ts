import { feedSlot } from "@/lib/db";
import { DoorwardError } from "@/lib/errors";
import type { VerifyOptions } from "@/lib/kit/oidc";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import type { Origin } from "@/policies/subject";
import { type Caller, KEY_PREFIX, keyringSlot } from "./keys/keyring";
import { forwardedToken, type HeaderValues } from "./tokens/forwarded-token";
import { tokenHolder } from "./tokens/token-holder";

/** A request's headers, named as `node:http` names them. */
export type Credentials = HeaderValues & { authorization?: string | undefined };

function keyHeader(headers: Credentials): string | undefined {
  const key = headers["x-doorward-key"];
  return typeof key === "string" && key !== "" ? key : undefined;
}

function presented(headers: Credentials): string | undefined {
  return keyHeader(headers) ?? /^bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

/** The caller of a key that is in memory. It never waits, which the hot routes depend on. */
export function knownKey(headers: Credentials): Caller | null {
  const secret = presented(headers);
  return secret === undefined ? null : keyringSlot.get().find(secret);
}

/** Who calls the API. Throws a 401 when the credentials are missing or no good, and a 503 for a provider's fault. */
export async function authenticate(
  headers: Credentials,
  { origin = NO_ORIGIN, audiences }: Pick<VerifyOptions, "audiences"> & { origin?: Origin } = {},
): Promise<Caller> {
  const secret = presented(headers);
  if (keyHeader(headers) !== undefined || secret?.startsWith(KEY_PREFIX)) return keyHolder(headers);

  const token = secret ?? forwardedToken(headers);
  if (token === undefined) {
    throw new DoorwardError(401, "unauthorized", "Send a key or a token as Authorization: Bearer.");
  }
  const { subject } = await tokenHolder(token, origin, { audiences, relayed: secret === undefined });
  return { subject, auth: authorizerFor({ subject, origin }) };
}

async function keyHolder(headers: Credentials): Promise<Caller> {
  let caller = knownKey(headers);
  if (!caller && presented(headers)?.startsWith(KEY_PREFIX)) {
    // A key made a moment ago, by the command line or on another instance, works at once.
    await feedSlot.get().catchUp();
    caller = knownKey(headers);
  }
  if (!caller) throw new DoorwardError(401, "invalid_token", "The key is unknown, revoked or expired.");
  return caller;
}
