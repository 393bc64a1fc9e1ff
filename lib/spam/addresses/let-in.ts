import { z } from "zod";
import { formatNetwork, type Network, networkOfKey, rangeKey } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { type Client, transaction } from "@/lib/db";
import { everyPage } from "@/lib/db/paging";
import { InputError } from "@/lib/errors";
import { firstSite, pageOfSites } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { actorOf, type Auth, siteOf } from "@/policies";
import { closeAppeals, openAppealsOf } from "../appeals/open-appeals";
import { forgetAttempts } from "../attempts/forget";
import { markCleared } from "../reports/clear-reports";
import { settledReports } from "../reports/settled";
import { unexpired } from "../reports/status";
import { givePasses } from "./passes";
import { keysIn, standingOf } from "./standing";
import { visitorOf } from "./visitor";

const CLEARED_AT_ONCE = 500;

export const letInInput = z.object({ ip: field.network, site: field.optional(field.slug) });

/** What it took on one site. */
export interface LetIn {
  site: string;
  /** How many of the visitor's own reports were cleared. */
  cleared: number;
  /** For how many wider reports they were given a pass. */
  passes: number;
}

const mayClear = (auth: Auth) => (siteId: string) => auth.can("spamReport.clear", { siteId });

/** For a guard: the site that is named, or else one of those on which `letIn` would act. */
export async function siteToLetInOn(
  auth: Auth,
  { site }: { site?: string | undefined },
): Promise<{ siteId: string }> {
  return { siteId: site ?? (await firstSite(auth, mayClear(auth))) ?? siteOf(auth) };
}

/** Lets one visitor in on a site, or on each where the caller may clear reports. Gives the sites that changed. */
export async function letIn(auth: Auth, input: z.output<typeof letInInput>): Promise<LetIn[]> {
  await auth.authorize("spamReport.clear", await siteToLetInOn(auth, input));
  const visitor = requireVisitor(input.ip);
  const sites =
    input.site === undefined
      ? await everyPage((cursor?: string) => pageOfSites(auth, { cursor, may: mayClear(auth) }))
      : [await requireSite(input.site)];
  const done: LetIn[] = [];
  for (const { id } of sites) done.push(await transaction((tx) => letVisitorIn(tx, auth, id, visitor)));
  return done.filter(({ cleared, passes }) => cleared + passes > 0);
}

export function requireVisitor(network: Network, name = "ip"): Network {
  const visitor = visitorOf(network);
  if (visitor) return visitor;
  throw new InputError(
    name,
    `${formatNetwork(network)} holds more than one visitor. Give an IPv4 address, or an IPv6 address or ` +
      `/${settings().ipv6Prefix}. For a range, clear its report or add an allow rule`,
  );
}

/** Clears the visitor's own reports, gives a pass for each wider one, and so accepts their appeal. Safe to repeat. */
export async function letVisitorIn(tx: Client, auth: Auth, siteId: string, visitor: Network): Promise<LetIn> {
  await auth.authorize("spamReport.clear", { siteId });
  const { reports, passes } = await standingOf(tx, siteId, visitor);
  const wider = reports.filter(
    ({ id, enforced, rangeKey: key }) =>
      enforced &&
      networkOfKey(key).prefix < visitor.prefix &&
      !passes.some(({ reportId }) => reportId === id),
  );
  if (wider.length > 0) {
    await givePasses(tx, auth, visitor, wider);
    // As at the end of a ban: what they tried while blocked must not get them reported at once.
    await forgetAttempts(tx, [{ siteId, rangeKey: rangeKey(visitor), abuserId: null }], "expired");
  }

  const where = {
    siteId,
    rangeKey: keysIn(visitor),
    open: true,
    AND: [unexpired(), await settledReports(tx)],
  };
  let cleared = 0;
  for (let more = true; more;) {
    const own = await tx.spamReport.findMany({ where, take: CLEARED_AT_ONCE });
    cleared += (await markCleared(tx, auth, own)).length;
    more = own.length === CLEARED_AT_ONCE;
  }
  await closeAppeals(tx, await openAppealsOf(tx, siteId, visitor), "accepted", actorOf(auth));
  return { site: siteId, cleared, passes: wider.length };
}
