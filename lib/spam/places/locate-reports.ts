// A report's place is looked up when it is shown. The list's filters need it in the database, and this puts it there.
import { networkOfKey } from "@/lib/address";
import { db, type Prisma, transaction } from "@/lib/db";
import { updateRows } from "@/lib/db/bulk";
import { InputError } from "@/lib/errors";
import type { Warning } from "@/lib/runtime/warnings";
import { atlasSlot } from "./place";

const AT_ONCE = 2000;

/** Locates the next reports that this edition of the files has not, and says whether more are left. */
async function locateSomeReports(): Promise<boolean> {
  const atlas = atlasSlot.peek();
  if (!atlas) return false;
  const where = { name: `located by ${atlas.refresh().edition}` };
  const after = Number((await db().setting.findUnique({ where }))?.value ?? 0);
  const reports = await db().spamReport.findMany({
    where: { id: { gt: after } },
    select: { id: true, rangeKey: true, country: true, asn: true },
    orderBy: { id: "asc" },
    take: AT_ONCE,
  });
  if (reports.length === 0) return false;
  const moved = reports.flatMap(({ id, rangeKey, ...stored }) => {
    const { country, asn } = atlas.placeOf(networkOfKey(rangeKey));
    const row = { id, country, asn: asn === null ? null : String(asn) };
    return row.country === stored.country && row.asn === stored.asn ? [] : [row];
  });
  const value = String(reports.at(-1)!.id);
  await transaction(async (tx) => {
    await updateRows(tx, "SpamReport", moved);
    await tx.setting.upsert({ where, create: { ...where, value }, update: { value } });
  });
  return reports.length === AT_ONCE;
}

export async function locateReports(signal: AbortSignal): Promise<void> {
  for (let more = true; more && !signal.aborted;) more = await locateSomeReports();
}

/** Takes in the newest reports first, which the job may not have reached. */
export async function placeFilter({
  country,
  asn,
}: {
  country?: string;
  asn?: string;
}): Promise<Prisma.SpamReportWhereInput> {
  if (!atlasSlot.peek())
    throw new InputError(country ? "country" : "asn", "needs DOORWARD_GEOIP_DB to be set");
  await locateSomeReports();
  return { ...(country && { country }), ...(asn && { asn: asn.replace(/^AS/i, "") }) };
}

export function atlasWarnings(): Promise<Warning[]> {
  const faults = atlasSlot.peek()?.refresh().faults ?? [];
  const advice = "Countries and networks may be missing until DOORWARD_GEOIP_DB names good files.";
  return Promise.resolve(
    faults.length === 0 ? [] : [{ part: "geoip", message: `${faults.join(". ")}.`, advice }],
  );
}
