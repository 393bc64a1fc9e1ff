import { z } from "zod";
import { type Client, db, type SpamReport } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { eventsBehind } from "./evidence";
import { presentReport, type Report } from "./present";
import { settledReports } from "./settled";

/** To callers an id is opaque text, so any text is looked up and may not be found. */
const reportId = z.string("must be a report's id");

export const MOST_AT_ONCE = 500;

export const byId = z.object({ id: reportId });
export const byIds = z.object({
  ids: z
    .array(reportId)
    .min(1, "must name a report")
    .max(MOST_AT_ONCE, `must name at most ${MOST_AT_ONCE} reports`),
});

/** A report outside the caller's scope is not found, like one that does not exist. */
export async function findEveryReport(
  auth: Auth,
  { ids }: { ids: string[] },
  client: Client = db(),
): Promise<SpamReport[]> {
  const numbers = ids.filter((id) => /^[1-9]\d*$/.test(id) && Number(id) < 2 ** 31).map(Number);
  const where = { ...auth.scope("spamReport.show"), ...(await settledReports(client)), id: { in: numbers } };
  const reports = await client.spamReport.findMany({ where });
  if (reports.length < new Set(ids).size) throw new NotFoundError("There is no such report.");
  return reports;
}

export async function findReport(
  auth: Auth,
  { id }: { id: string },
  client: Client = db(),
): Promise<SpamReport> {
  return (await findEveryReport(auth, { ids: [id] }, client))[0]!;
}

/** For the guard of an action on many reports. The operation authorizes each of them. */
export function findFirstReport(auth: Auth, { ids }: { ids: string[] }): Promise<SpamReport> {
  return findReport(auth, { id: ids[0]! });
}

export async function showReport(auth: Auth, input: { id: string }): Promise<Report> {
  const report = await findReport(auth, input);
  const evidence = await eventsBehind(auth, report);
  return { ...presentReport(auth, report), ...(evidence && { evidence }) };
}
