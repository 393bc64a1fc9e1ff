import { feedSlot } from "@/lib/db";
import { DoorwardError } from "@/lib/errors";
import { type Caller, KEY_PREFIX, keyringSlot } from "./keys/keyring";

/** The headers that can carry an API caller's credentials, named as `node:http` names them. */
export interface Credentials {
  authorization?: string | undefined;
  "x-doorward-key"?: string | string[] | undefined;
}

function presented(headers: Credentials): string | undefined {
  const key = headers["x-doorward-key"];
  if (typeof key === "string" && key !== "") return key;
  return /^bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

/** The caller of a key that is in memory. It never waits, which the hot routes depend on. */
export function knownKey(headers: Credentials): Caller | null {
  const secret = presented(headers);
  return secret === undefined ? null : keyringSlot.get().find(secret);
}

/** Who calls the API. Throws a 401 when the credentials are missing or no good. */
export async function authenticate(headers: Credentials): Promise<Caller> {
  const secret = presented(headers);
  if (secret === undefined) {
    throw new DoorwardError(401, "unauthorized", "Send a key or a token as Authorization: Bearer.");
  }
  let caller = knownKey(headers);
  if (!caller && secret.startsWith(KEY_PREFIX)) {
    // A key made a moment ago, by the command line or on another instance, works at once.
    await feedSlot.get().catchUp();
    caller = knownKey(headers);
  }
  if (!caller) throw new DoorwardError(401, "invalid_token", "The key is unknown, revoked or expired.");
  return caller;
}
