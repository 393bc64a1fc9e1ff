import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { z } from "zod";
import { db, type Prisma, type SpamReport } from "@/lib/db";
import { type Auth, siteOf } from "@/policies";
import { type ExportedReport, LIST_FILE_TYPES, LIST_FORMATS, writeList } from "../formats";
import { reportFilters, whereOf } from "@/lib/spam/reports/list-reports";
import { cursorAfter, orderOf, remainderAfter } from "@/lib/spam/reports/paging";
import { presentReport } from "@/lib/spam/reports/present";

const PAGE = 500;

export const exportInput = reportFilters.extend({
  format: z.enum(LIST_FORMATS, `must be one of ${LIST_FORMATS.join(", ")}`),
});

export interface ReportExport {
  fileName: string;
  contentType: string;
  text: AsyncGenerator<string>;
}

/** The reports that pass the filters, oldest first, with the fields that the caller may read. */
export async function exportReports(auth: Auth, input: z.output<typeof exportInput>): Promise<ReportExport> {
  const { format } = input;
  // Read first: an import that begins while the export runs then has only later rows, and stays out of it.
  const last = await db().spamReport.findFirst({ orderBy: { id: "desc" }, select: { id: true } });
  const filters = await whereOf(auth, input);
  const siteId = siteOf(auth, input.site);
  if (format === "plain" || format === "nginx") await auth.authorize("spamReport.readAddress", { siteId });
  const { extension, contentType } = LIST_FILE_TYPES[format];
  return {
    fileName: `doorward-${siteId}-${new Date().toISOString().slice(0, 10)}.${extension}`,
    contentType,
    text: writeList(format, pages(auth, filters, last?.id ?? 0)),
  };
}

async function* pages(
  auth: Auth,
  filters: Prisma.SpamReportWhereInput,
  lastId: number,
): AsyncGenerator<ExportedReport[]> {
  for (let cursor: string | undefined, more = true; more;) {
    const rows: SpamReport[] = [];
    for (const stretch of remainderAfter("oldest", cursor)) {
      if (rows.length === PAGE) break;
      const where = { AND: [filters, stretch] };
      rows.push(
        ...(await db().spamReport.findMany({ where, orderBy: orderOf("oldest"), take: PAGE - rows.length })),
      );
    }
    yield rows.filter(({ id }) => id <= lastId).map((row) => presentReport(auth, row) as ExportedReport);
    more = rows.length === PAGE;
    if (more) cursor = cursorAfter("oldest", rows.at(-1)!);
    await yieldToEventLoop();
  }
}
