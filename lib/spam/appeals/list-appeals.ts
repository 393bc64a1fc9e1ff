import { z } from "zod";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { type Appeal, db, type Prisma, type SpamReport } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import type { Auth } from "@/policies";
import { presentReport, type Report } from "../reports/present";
import { unexpired } from "../reports/status";
import { siteInput } from "@/lib/sites/list-sites";

const PAGE = 25;

export const appealsInput = siteInput.extend({
  status: field.optional(z.enum(["open", "answered"], "must be open or answered")),
  ...idCursor.shape,
});

export type AppealPage = Page<{ appeal: Appeal; report: Report }, number>;

/** An appeal waits for an answer only while its report blocks. */
function waiting(): Prisma.AppealWhereInput {
  return { status: "open", report: { status: "active", ...unexpired() } };
}

/** The open ones are a queue, oldest first; the answered ones are newest first. */
export async function listAppeals(
  auth: Auth,
  { siteId }: { siteId: string },
  { status = "open", cursor }: z.output<typeof appealsInput> = {},
): Promise<AppealPage> {
  const open = status === "open";
  const read = (take: number): Promise<(Appeal & { report: SpamReport })[]> =>
    db().appeal.findMany({
      where: {
        AND: [auth.scope("appeal.answer"), open ? waiting() : { NOT: waiting() }],
        report: { siteId },
        ...(cursor && { id: open ? { gt: cursor } : { lt: cursor } }),
      },
      include: { report: true },
      orderBy: { id: open ? "asc" : "desc" },
      take,
    });
  const { data, nextCursor } = await readPage(read, ({ id }) => id, PAGE);
  return {
    data: data.map(({ report, ...appeal }) => ({ appeal, report: presentReport(auth, report) })),
    nextCursor,
  };
}

export function countOpenAppeals(auth: Auth, { siteId }: { siteId: string }): Promise<number> {
  return db().appeal.count({ where: { AND: [auth.scope("appeal.answer"), waiting()], report: { siteId } } });
}
