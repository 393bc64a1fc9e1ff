import { z } from "zod";
import type { Network } from "@/lib/address";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { type Appeal, db, type Prisma, type SpamReport } from "@/lib/db";
import { everyPage, type Page, readPage } from "@/lib/db/paging";
import type { Event } from "@/lib/events";
import { siteInput } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import type { Auth } from "@/policies";
import { explain } from "../addresses/explain";
import { standingOf } from "../addresses/standing";
import { eventsBehind } from "../reports/evidence";
import { presentReport, type Report } from "../reports/present";
import { statusOf, unexpired } from "../reports/status";
import { addressOf, appealedReports, appealsIn } from "./open-appeals";
import { APPEAL_STATUSES, type AppealView, presentAppeal } from "./present-appeal";

const PAGE = 25;
const OF_ONE_ADDRESS = 10;
const FILTERS = [...APPEAL_STATUSES, "answered", "all"] as const;

export const appealsInput = siteInput.extend({
  status: field.optional(z.enum(FILTERS, `must be one of ${FILTERS.join(", ")}`)),
  ...idCursor.shape,
});

type Query = z.output<typeof appealsInput>;
type Row = Appeal & { report: SpamReport };

/** An appeal with what a moderator needs to judge it. */
export interface AppealEntry {
  appeal: Appeal;
  report: Report;
  /** Only while it is open: whether the visitor is blocked now and why, and the events behind the report. */
  now?: { summary: string; events: Event[] };
}

/** Of all the caller's sites, or of the one named. */
export async function listAppeals(auth: Auth, query: Query = {}): Promise<Page<AppealView>> {
  const { data, nextCursor } = await readAppeals(auth, query);
  return { data: data.map(presentAppeal), nextCursor: nextCursor === null ? null : String(nextCursor) };
}

/** For the command line, which prints the list whole. */
export async function everyAppeal(auth: Auth, query: Query): Promise<AppealView[]> {
  return (await everyPage((cursor?: number) => readAppeals(auth, { ...query, cursor }))).map(presentAppeal);
}

/** A page for the dashboard. */
export async function appealQueue(auth: Auth, query: Query = {}): Promise<Page<AppealEntry, number>> {
  const { data, nextCursor } = await readAppeals(auth, query);
  return { data: await entriesOf(auth, data), nextCursor };
}

/** The latest that came from an address or a range. */
export async function appealsFrom(auth: Auth, range: Network): Promise<AppealEntry[]> {
  const rows = await appealsIn(db(), range, { AND: [auth.scope("appeal.answer")] }, OF_ONE_ADDRESS);
  return rows.map(({ report, ...appeal }) => ({ appeal, report: presentReport(auth, report) }));
}

/** On one site, or on all the caller's. */
export async function countOpenAppeals(auth: Auth, site?: { siteId: string }): Promise<number> {
  return (await appealedReports())
    .filter((report) => statusOf(report) === "active" && (!site || report.siteId === site.siteId))
    .filter(({ siteId }) => auth.can("spamReport.reviewAppeal", { siteId }))
    .reduce((sum, { appeals }) => sum + appeals, 0);
}

/** The open ones are a queue, oldest first; any others are newest first. */
async function readAppeals(auth: Auth, { site, status = "open", cursor }: Query): Promise<Page<Row, number>> {
  await auth.authorize("appeal.list");
  if (site) await requireSite((await auth.authorize("spamReport.reviewAppeal", { siteId: site })).siteId);
  const open = status === "open";
  const where: Prisma.AppealWhereInput = {
    // A ban ends on time, though its appeals are only settled a moment later.
    AND: [auth.scope("appeal.answer"), open ? { report: { open: true, ...unexpired() } } : {}],
    ...(site && { report: { siteId: site } }),
    ...(status !== "all" && { status: status === "answered" ? { not: "open" } : status }),
    ...(cursor && { id: open ? { gt: cursor } : { lt: cursor } }),
  };
  const orderBy = { id: open ? "asc" : "desc" } as const;
  return readPage(
    (take) => db().appeal.findMany({ where, include: { report: true }, orderBy, take }),
    ({ id }) => id,
    PAGE,
  );
}

async function entriesOf(auth: Auth, rows: Row[]): Promise<AppealEntry[]> {
  const entries: AppealEntry[] = [];
  for (const { report, ...appeal } of rows) {
    const entry = { appeal, report: presentReport(auth, report) };
    entries.push(appeal.status === "open" ? { ...entry, now: await caseOf(auth, appeal, report) } : entry);
  }
  return entries;
}

async function caseOf(auth: Auth, appeal: Appeal, report: SpamReport): Promise<Required<AppealEntry>["now"]> {
  const address = addressOf(appeal);
  const standing = await standingOf(db(), report.siteId, address);
  // A range that someone blocked has no events, but the visitor's own report inside it may.
  const filed = standing.reports.find(({ source }) => source === "watch") ?? report;
  return {
    summary: explain(address, standing, { blocks: false, exceptions: false }),
    events: (await eventsBehind(auth, filed)) ?? [],
  };
}
