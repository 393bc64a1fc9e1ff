import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db, type Prisma } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import { type Auth, siteOf } from "@/policies";
import { requireSite } from "@/lib/sites/require-site";
import { cursorAfter, orderOf, remainderAfter, SORTS } from "./paging";
import { placeFilter } from "../places/locate-reports";
import { presentReport, type Report } from "./present";
import { idInReference, searchFilter } from "./search";
import { settledReports } from "./settled";
import { STATUSES, unexpired } from "./status";

const oneOf = <const T extends readonly string[]>(
  values: T,
): z.ZodOptional<z.ZodType<T[number] | undefined>> =>
  field.optional(z.enum(values, `must be one of ${values.join(", ")}`));

const day = field.optional(
  z.iso.date("must be a date such as 2026-01-31").transform((date) => new Date(date)),
);

export const reportFilters = z.object({
  site: field.optional(field.slug),
  q: field.optional(field.text(200)),
  status: oneOf([...STATUSES, "all"]),
  watch: field.optional(field.slug),
  source: oneOf(["watch", "manual", "import"]),
  country: field.optional(
    field
      .text(100)
      .toUpperCase()
      .regex(/^[A-Z]{2}$/, "must be a country's code, such as DE"),
  ),
  asn: field.optional(
    z.coerce
      .string()
      .trim()
      .regex(/^(AS)?[1-9]\d{0,9}$/i, "must be a network's number, such as AS64500"),
  ),
  /** The first and the last day, in UTC. */
  from: day,
  to: day,
});

export const listInput = reportFilters.extend({
  sort: oneOf(SORTS),
  cursor: field.optional(field.text(200)),
  limit: field.optional(field.integer(1, 500)),
});

export type ReportPage = Page<Report>;

export async function listReports(auth: Auth, input: z.output<typeof listInput>): Promise<ReportPage> {
  const { sort = "newest", limit } = input;
  const filters = await whereOf(auth, input);
  if (sort === "address")
    await auth.authorize("spamReport.readAddress", { siteId: siteOf(auth, input.site) });

  const reads = remainderAfter(sort, input.cursor).map(
    (stretch) => (take: number) =>
      db().spamReport.findMany({ where: { AND: [filters, stretch] }, orderBy: orderOf(sort), take }),
  );
  const { data, nextCursor } = await readPage(reads, (last) => cursorAfter(sort, last), limit);
  return { data: data.map((row) => presentReport(auth, row)), nextCursor };
}

/** Authorizes reading the site, and gives the `where` for those of its reports that pass the filters. */
export async function whereOf(
  auth: Auth,
  filters: z.output<typeof reportFilters>,
): Promise<Prisma.SpamReportWhereInput> {
  const { q, watch, source, from, to } = filters;
  // A visitor may quote a reference after its ban has ended.
  const status = filters.status ?? (q && idInReference(q) ? "all" : "active");
  const { siteId } = await auth.authorize("spamReport.show", { siteId: siteOf(auth, filters.site) });
  await requireSite(siteId);
  const all: Prisma.SpamReportWhereInput[] = [
    auth.scope("spamReport.show"),
    { siteId },
    await settledReports(),
  ];
  if (status !== "all") all.push({ status });
  if (status === "active") all.push(unexpired());
  if (watch) all.push({ watch });
  if (source) all.push({ source });
  if (filters.country ?? filters.asn) all.push(await placeFilter(filters));
  if (from) all.push({ createdAt: { gte: from } });
  if (to) all.push({ createdAt: { lt: new Date(to.getTime() + 86_400_000) } });
  if (q) all.push(await searchFilter(siteId, q, auth.can("spamReport.readAddress", { siteId })));
  return { AND: all };
}
