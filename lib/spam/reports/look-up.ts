import { z } from "zod";
import { formatNetwork, parseNetwork } from "@/lib/address";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import { siteInput } from "@/lib/sites/list-sites";
import type { Auth } from "@/policies";
import { presentReport } from "./present";
import { idInReference } from "./search";
import { settledReports } from "./settled";
import { type ShownReport, withAllowed } from "./with-allowed";

export const lookUpInput = siteInput.extend({ q: field.optional(field.text(200)), ...idCursor.shape });

export type Found =
  | { kind: "address"; address: string }
  | { kind: "report"; id: number; site: string }
  | ({ kind: "abuser" } & Page<ShownReport, number>);

/**
 * What the text of the search box names, on all of the caller's sites. A report that the caller may not see is like
 * one that does not exist, and an abuser id is looked for only where the caller may read it.
 */
export async function lookUp(auth: Auth, { q, cursor }: z.output<typeof lookUpInput>): Promise<Found> {
  await auth.authorize("spamReport.list");
  if (!q) return { kind: "abuser", data: [], nextCursor: null };
  const network = parseNetwork(q);
  if (network) return { kind: "address", address: formatNetwork(network) };

  const settled = await settledReports();
  const id = idInReference(q);
  const report = id ? await db().spamReport.findFirst({ where: { ...settled, id } }) : null;
  if (report && auth.can("spamReport.show", report))
    return { kind: "report", id: report.id, site: report.siteId };

  const where = {
    AND: [auth.scope("spamReport.readAddress"), settled],
    abuserId: q,
    ...(cursor && { id: { lt: cursor } }),
  };
  const { data, nextCursor } = await readPage(
    (take) => db().spamReport.findMany({ where, orderBy: { id: "desc" }, take }),
    (last) => last.id,
  );
  const reports = data.map((row) => presentReport(auth, row));
  return { kind: "abuser", data: await withAllowed(auth, reports), nextCursor };
}
