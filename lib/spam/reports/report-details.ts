import type { z } from "zod";
import { networkOfKey } from "@/lib/address";
import { idCursor } from "@/lib/config/cursors";
import { type Appeal, db, type Note } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import { siteInput } from "@/lib/sites/list-sites";
import type { Event } from "@/lib/events";
import type { Auth } from "@/policies";
import { isAllowed } from "../blocklist/lookup";
import { requireSite } from "@/lib/sites/require-site";
import { eventsBehind } from "./evidence";
import type { Evidence } from "./file-report";
import { byId, findReport } from "./find-report";
import { listReports } from "./list-reports";
import { presentReport } from "./present";
import { type ShownReport, withAllowed } from "./with-allowed";

/** `notes` and `appeals` are the cursors of those lists. */
export const detailsInput = byId.extend({
  ...siteInput.shape,
  notes: idCursor.shape.cursor,
  appeals: idCursor.shape.cursor,
});

const APPEALS = 10;

export interface ReportDetails {
  report: ShownReport;
  endedAt: Date | null;
  evidence: Evidence | null;
  /** Left out for someone who may not read addresses: each would tell which one it is. */
  address?: {
    abuserUrl: string | null;
    /** Whether an allow rule beats this report. */
    allowed: boolean;
    history: ShownReport[];
    notes: Page<Note, number>;
    events: Event[];
  };
  appeals: Page<Appeal, number>;
}

export async function reportDetails(
  auth: Auth,
  input: z.output<typeof detailsInput>,
): Promise<ReportDetails> {
  const row = await findReport(auth, input);
  const { id: reportId, siteId, abuserId } = row;
  const before = (cursor?: number): { id?: { lt: number } } => (cursor ? { id: { lt: cursor } } : {});
  const where = { ...auth.scope("appeal.answer"), reportId, ...before(input.appeals) };
  const appeals = await readPage(
    (take) => db().appeal.findMany({ where, orderBy: { id: "desc" }, take }),
    ({ id }) => id,
    APPEALS,
  );
  const details = {
    report: (await withAllowed(auth, [presentReport(auth, row)]))[0]!,
    endedAt: row.endedAt,
    evidence: row.evidence as Evidence | null,
    appeals,
  };
  if (!auth.can("spamReport.readAddress", row)) return details;

  const network = networkOfKey(row.rangeKey);
  const [site, history, notes] = await Promise.all([
    requireSite(siteId),
    listReports(auth, { site: siteId, q: row.ip, status: "all", limit: 21 }),
    readPage(
      (take) =>
        db().note.findMany({ where: { reportId, ...before(input.notes) }, orderBy: { id: "desc" }, take }),
      ({ id }) => id,
    ),
  ]);
  const address = {
    abuserUrl:
      abuserId && site.abuserUrl ? site.abuserUrl.replaceAll("{id}", encodeURIComponent(abuserId)) : null,
    allowed: isAllowed(siteId, network, Date.now()),
    history: await withAllowed(auth, history.data.filter(({ id }) => id !== input.id).slice(0, 20)),
    // The first page has the latest notes, and each page reads from old to new.
    notes: { ...notes, data: notes.data.toReversed() },
    events: (await eventsBehind(auth, row)) ?? [],
  };
  return { ...details, address };
}
