// Reads the sums of requests, refusals and attempts together with those of reports, which triggers keep.
import { db } from "@/lib/db";
import type { OnSites } from "./sites-in-view";
import { type Span, startOfStep, STEPS } from "./steps";

export interface Totals {
  requests: number;
  refusals: number;
  attempts: number;
  reports: number;
}

/** Only the fields that it was grouped by are set. */
export type Sum = Totals & { start: number; siteId: string; watch: string };
type Field = "start" | "siteId" | "watch";

export function totalOf(sums: Totals[]): Totals {
  const total = { requests: 0, refusals: 0, attempts: 0, reports: 0 };
  for (const sum of sums) for (const name of Object.keys(total) as (keyof Totals)[]) total[name] += sum[name];
  return total;
}

/** Without imports: one list of a million would flatten everything else. */
export async function sumsBy<By extends Field>(
  by: By[],
  sites: OnSites,
  span: Span,
): Promise<(Totals & Pick<Sum, By>)[]> {
  const { length } = STEPS[span.step];
  const fields: Field[] = by;
  const traffic = await db().trafficSum.groupBy({
    by: fields,
    where: { ...sites, step: length, start: { gte: span.from, lt: span.to } },
    _sum: { requests: true, refusals: true, attempts: true },
  });
  const parts = [...traffic, ...(await reportsBy(by, sites, span))];

  const sums = new Map<string, Sum>();
  for (const { _sum, ...group } of parts) {
    const key = by.map((field) => group[field]).join(" ");
    const sum = sums.get(key) ?? sums.set(key, { ...group, ...totalOf([]) }).get(key)!;
    for (const [name, count] of Object.entries(_sum)) sum[name as keyof Totals] += count ?? 0;
  }
  return [...sums.values()].filter(({ requests, attempts, reports }) => requests + attempts + reports > 0);
}

async function reportsBy(
  by: Field[],
  sites: OnSites,
  { step, from, to }: Span,
): Promise<(Pick<Sum, Field> & { _sum: { reports: number | null } })[]> {
  const _sum = { reports: true } as const;
  if (step === "minute") {
    const rows = await db().minuteSum.groupBy({
      by: by.map((field) => (field === "start" ? "minute" : field)),
      where: { ...sites, minute: { gte: from, lt: to } },
      _sum,
    });
    return rows.map(({ minute, ...row }) => ({ ...row, start: minute }));
  }
  const rows = await db().hourSum.groupBy({
    by: by.map((field) => (field === "start" ? "hour" : field)),
    where: { ...sites, hour: { gte: from / 60, lt: to / 60 } },
    _sum,
  });
  return rows.map(({ hour, ...row }) => ({ ...row, start: startOfStep(hour * 60, STEPS[step].length) }));
}

/** A value for each stretch of `length` minutes, the empty ones too. */
export function seriesOf(
  sums: (Totals & { start: number })[],
  { from, to }: Span,
  length: number,
): (Totals & { start: number })[] {
  const stretches = Array.from({ length: (to - from) / length }, (): Totals[] => []);
  for (const sum of sums) stretches[Math.floor((sum.start - from) / length)]!.push(sum);
  return stretches.map((inside, index) => ({ start: from + index * length, ...totalOf(inside) }));
}
