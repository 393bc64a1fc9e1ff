import { db } from "@/lib/db";
import type { OnSites } from "./sites-in-view";
import { type Span, STEPS } from "./steps";
import type { TopKind } from "./tops";

export const TOP = 6;
/** Ranked by each measure apart, since the database cannot be asked for the order of their sum. */
const CANDIDATES = 50;

export interface Top {
  name: string;
  refusals: number;
  attempts: number;
}

/** From the span's start until now. Whole hours or days are read from their own rows, of which there are fewer. */
export async function topList(kind: TopKind, sites: OnSites, { step, from }: Span): Promise<Top[]> {
  const coarse = STEPS[step === "minute" ? "hour" : "day"].length;
  const whole = Math.ceil(from / coarse) * coarse;
  const where = {
    OR: [
      { step: STEPS[step].length, start: { gte: from, lt: whole } },
      { step: coarse, start: { gte: whole } },
    ],
    ...sites,
    kind,
  };
  const found = new Map<string, Top>();
  for (const _sum of [{ refusals: "desc" }, { attempts: "desc" }] as const) {
    const rows = await db().topSum.groupBy({
      by: ["name"],
      where,
      _sum: { refusals: true, attempts: true },
      orderBy: [{ _sum }, { name: "asc" }],
      take: CANDIDATES,
    });
    for (const { name, _sum: sum } of rows)
      found.set(name, { name, refusals: Math.round(sum.refusals!), attempts: Math.round(sum.attempts!) });
  }
  return [...found.values()].sort((a, b) => b.refusals + b.attempts - a.refusals - a.attempts).slice(0, TOP);
}
