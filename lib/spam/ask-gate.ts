import type { Client } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { isDoorwardError } from "@/lib/errors";
import { type Auth, siteOf } from "@/policies";
import { type Block, findBlock } from "./blocklist/lookup";
import { castSpamReport, watchToCastOn } from "./cast-spam-report";

/** Null lets the visitor in. `uncounted`: the attempt could not be counted, and `DOORWARD_ON_FAILURE` is `closed`. */
export type GateVerdict = Block | "uncounted" | null;

/** A reverse proxy's question about a visitor. With no watch to cast on, the answer is no promise. */
export function askGate(
  auth: Auth,
  visitor: Client,
  watch: string | undefined,
): GateVerdict | Promise<GateVerdict> {
  const siteId = siteOf(auth);
  if (!watch && auth.can("address.gate", { siteId })) return findBlock(siteId, visitor.address);
  return authorizeAndCast(auth, siteId, visitor, watch);
}

async function authorizeAndCast(
  auth: Auth,
  siteId: string,
  visitor: Client,
  header = "",
): Promise<GateVerdict> {
  if (!auth.can("address.gate", { siteId })) await auth.authorize("address.gate", { siteId });
  const watch = field.parseInput(field.slug, header, () => "X-Doorward-Watch");
  try {
    if (visitor.isProxy) await watchToCastOn(auth, siteId, watch);
    else await castSpamReport(auth, { ip: visitor.address, watch });
  } catch (error) {
    if (!isDoorwardError(error) || error.status !== 503) throw error;
    return findBlock(siteId, visitor.address) ?? "uncounted";
  }
  return findBlock(siteId, visitor.address);
}
