import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Auth, siteOf } from "@/policies";
import { findBlock } from "./blocklist/lookup";
import { countersSlot } from "./stats/counters";
import { tally } from "./tally";

export const checkInput = z.object({ ip: field.address, site: field.optional(field.slug) });

/** Whether an address is blocked. It counts nothing and answers from memory. */
export async function checkSpamReport(
  auth: Auth,
  { ip, site }: z.output<typeof checkInput>,
): Promise<{ blocked: boolean }> {
  const target = { siteId: siteOf(auth, site) };
  if (!auth.can("address.check", target)) await auth.authorize("address.check", target);
  const now = Date.now();
  const blocked = findBlock(target.siteId, ip, now) !== null;
  countersSlot.get().request(target.siteId, ip, undefined, blocked, now);
  tally.checks[blocked ? "blocked" : "clear"]++;
  return { blocked };
}
