import { z } from "zod";
import { formatNetwork, maskNetwork, type Network } from "@/lib/address";
import { nameCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { db, type Site } from "@/lib/db";
import type { Page } from "@/lib/db/paging";
import { pageOfSites } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import type { Auth } from "@/policies";
import { listReports } from "../reports/list-reports";
import { presentReport, type Report } from "../reports/present";
import { settledReports } from "../reports/settled";
import { unexpired } from "../reports/status";
import { type CurrentCount, currentCounts } from "./current-counts";
import { type Exceptions, exceptionsOf } from "./exceptions";
import { explain, explainMasked } from "./explain";
import { keysIn, standingOf } from "./standing";
import { visitorOf } from "./visitor";

const LATEST = 20;

export const addressInput = z.object({
  ip: field.network,
  site: field.optional(field.slug),
  ...nameCursor.shape,
});

export interface AddressOnSite extends Exceptions {
  site: string;
  /** For a range: whether a report blocks it as a whole. Null for a caller who may not read addresses. */
  blocked: boolean | null;
  summary: string;
  /** The ids of the reports that block it. */
  blockedBy: string[];
  /** The active ones that cover it, and then the latest of any others that touch it. */
  reports: Report[];
  moreReports: boolean;
  attempts: CurrentCount[];
}

export interface AddressLookup {
  ip: string;
  sites: AddressOnSite[];
  /** Null unless the caller has more sites than one answer holds. */
  nextCursor: string | null;
}

/** All that bears on an address or a range, on each site whose reports the caller may read, or on the one named. */
export async function lookUpAddress(
  auth: Auth,
  input: z.output<typeof addressInput>,
): Promise<AddressLookup> {
  const { data, nextCursor } = await sitesOf(auth, input);
  const sites: AddressOnSite[] = [];
  for (const { id: siteId } of data) {
    const look = auth.can("spamReport.readAddress", { siteId }) ? inFull : masked;
    sites.push(await look(auth, siteId, input.ip));
  }
  const isMasked = sites.length > 0 && sites.every(({ blocked }) => blocked === null);
  return { ip: formatNetwork(isMasked ? maskNetwork(input.ip) : input.ip), sites, nextCursor };
}

async function sitesOf(auth: Auth, { site, cursor }: z.output<typeof addressInput>): Promise<Page<Site>> {
  if (site === undefined)
    return pageOfSites(auth, { cursor, may: (siteId) => auth.can("spamReport.show", { siteId }) });
  await auth.authorize("spamReport.show", { siteId: site });
  return { data: [await requireSite(site)], nextCursor: null };
}

async function inFull(auth: Auth, siteId: string, target: Network): Promise<AddressOnSite> {
  const standing = await standingOf(db(), siteId, target);
  const exceptions = await exceptionsOf(auth, siteId, target, standing);
  const visitor = visitorOf(target);
  const inside = {
    blocks: await hasBlocksInside(siteId, target),
    exceptions: exceptions.allowRules.length + exceptions.passes.length > standing.passes.length,
  };
  const covering = standing.reports.map((report) => presentReport(auth, report));
  return {
    site: siteId,
    blocked: standing.blocking.length > 0,
    summary: explain(target, standing, inside),
    blockedBy: standing.blocking.map(({ id }) => String(id)),
    ...(await withLatest(auth, siteId, target, covering)),
    ...exceptions,
    attempts: visitor ? await currentCounts(siteId, visitor) : [],
  };
}

/** Reads nothing but the list of reports, as its caller could, and only for the masked network. */
async function masked(auth: Auth, site: string, target: Network): Promise<AddressOnSite> {
  const network = maskNetwork(target);
  const active = await listReports(auth, { site, q: formatNetwork(network), limit: LATEST });
  return {
    site,
    blocked: null,
    summary: explainMasked(network, active.data.length > 0),
    blockedBy: [],
    ...(await withLatest(auth, site, network, active.data)),
    allowRules: [],
    passes: [],
    attempts: [],
  };
}

async function withLatest(
  auth: Auth,
  site: string,
  target: Network,
  first: Report[],
): Promise<Pick<AddressOnSite, "reports" | "moreReports">> {
  const latest = await listReports(auth, { site, q: formatNetwork(target), status: "all", limit: LATEST });
  const others = latest.data.filter(({ id }) => !first.some((report) => report.id === id));
  return { reports: [...first, ...others], moreReports: latest.nextCursor !== null };
}

async function hasBlocksInside(siteId: string, range: Network): Promise<boolean> {
  const { gte: gt, lte } = keysIn(range);
  const active = { status: "active", enforced: true, AND: [unexpired(), await settledReports()] };
  const where = { siteId, rangeKey: { gt, lte }, ...active };
  return (await db().spamReport.findFirst({ where, select: { id: true } })) !== null;
}
