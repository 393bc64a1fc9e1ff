// What a new key has done so far, for the page that waits for it.
import { z } from "zod";
import { formatNetwork, maskNetwork, parseAddress } from "@/lib/address";
import { db } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import { gateContactOf } from "@/lib/identity/keys/gate-contacts";
import { byKeyId, findKey } from "@/lib/identity/keys/manage-keys";
import { isNoVisitor } from "@/lib/spam/events/count-events";
import type { Auth } from "@/policies";
import { TARGET_NAMES } from "./targets";

export interface Contact {
  /** `started`: a follower runs, and its log has had no line yet. */
  state: "started" | "connected";
  /** The visitor's, or for a firewall its own. Null when none has been named. */
  address: string | null;
  problem: "no_address" | "proxy_address" | "unreadable" | null;
}

export const contactInput = byKeyId.extend({ target: z.enum(TARGET_NAMES, "is not known") });

export async function lastContact(
  auth: Auth,
  { id, target }: z.output<typeof contactInput>,
): Promise<Contact | null> {
  const key = await auth.authorize("apiKey.manage", await findKey(auth, { id }));
  if (key.status !== "active") throw new NotFoundError(`The key is ${key.status}.`);
  if (target !== "log" && target !== "firewall") return atTheGate(auth, key.id);

  const query = {
    where: { callerId: key.id, ...(key.siteId && { siteId: key.siteId }) },
    orderBy: { seenAt: "desc" },
  } as const;
  if (target === "firewall") {
    const agent = await db().enforcer.findFirst(query);
    return agent && { state: "connected", address: agent.ip, problem: null };
  }
  const follower = await db().follower.findFirst(query);
  if (!follower) return null;
  const { siteId, lines, unreadable, visitor } = follower;
  if (lines === 0) return { state: "started", address: null, problem: null };
  const address = visitor === null ? null : parseAddress(visitor);
  if (!address)
    return { state: "connected", address: null, problem: unreadable === lines ? "unreadable" : null };
  return {
    state: "connected",
    address: formatNetwork(auth.can("spamReport.readAddress", { siteId }) ? address : maskNetwork(address)),
    problem: isNoVisitor(address) ? "proxy_address" : null,
  };
}

async function atTheGate(auth: Auth, id: string): Promise<Contact | null> {
  const contact = await gateContactOf(auth, { id });
  if (!contact) return null;
  const problem = contact.problem && (contact.problem === "missing" ? "no_address" : "proxy_address");
  return { state: "connected", address: contact.visitor, problem };
}
