import type { Client } from "@/lib/db";
import { type KnownReport, type NewReport, reportsOnRanges } from "@/lib/db/bulk-reports";
import { LIST_PREFIX } from "@/lib/sites/built-in";
import type { SkippedLine } from "../formats";
import { type Candidate, unpackCandidate } from "./candidate";
import type { Stage } from "./stage-list";

/** The entries of one transaction: about ten milliseconds of work for the database. */
const AT_ONCE = 1000;

export interface Chunk {
  candidates: Candidate[];
  /** How many more only repeat an entry of the file. */
  repeats: number;
}

export interface Sifted {
  fresh: NewReport[];
  duplicates: number;
  skipped: SkippedLine[];
  /** Reports whose time is up but which still hold the place that a fresh one needs. */
  lapsed: KnownReport[];
}

/** In order of address, which brings repeats together and has each transaction touch few pages of the index. */
export async function* chunksOf({ candidates, now }: Stage): AsyncGenerator<Chunk> {
  let previous = "";
  for await (const lines of candidates.read(AT_ONCE)) {
    const distinct: Candidate[] = [];
    for (const line of lines) {
      const candidate = unpackCandidate(line, now);
      if (candidate.identity !== previous) distinct.push(candidate);
      previous = candidate.identity;
    }
    yield { candidates: distinct, repeats: lines.length - distinct.length };
  }
}

/** Compares entries with what the site holds. It only reads, so a dry run and an import count alike. */
export async function sift(
  client: Client,
  siteId: string,
  { candidates, repeats }: Chunk,
  exceptImports: number[],
): Promise<Sifted> {
  const known = await knownOn(client, siteId, candidates, exceptImports);
  const now = Date.now();
  const sifted: Sifted = { fresh: [], duplicates: repeats, skipped: [], lapsed: [] };
  for (const candidate of candidates) {
    const { report, line } = candidate;
    const onRange = known.get(report.rangeKey) ?? [];
    const holder =
      report.status === "active"
        ? onRange.find(({ watch, status }) => watch === report.watch && status === "active")
        : undefined;
    if (onRange.some((other) => isDuplicate(candidate, other, now))) sifted.duplicates++;
    else if (holder && endOf(holder) > now) sifted.skipped.push({ line, reason: heldBy(holder) });
    else {
      sifted.fresh.push(report);
      if (holder) sifted.lapsed.push(holder);
    }
  }
  return sifted;
}

/** The site's reports on the ranges of these entries, by range. */
export async function knownOn(
  client: Client,
  siteId: string,
  candidates: Candidate[],
  exceptImports: number[],
): Promise<Map<string, KnownReport[]>> {
  const keys = [...new Set(candidates.map(({ report }) => report.rangeKey))];
  const known = new Map<string, KnownReport[]>();
  for (const report of await reportsOnRanges(client, siteId, keys, exceptImports)) {
    const others = known.get(report.rangeKey);
    if (others) others.push(report);
    else known.set(report.rangeKey, [report]);
  }
  return known;
}

function isDuplicate({ report, own, relative }: Candidate, other: KnownReport, now: number): boolean {
  const sameWatch = other.watch === report.watch;
  if (report.status !== "active") return sameWatch && other.createdAt === report.createdAt;
  if (other.status !== "active" || endOf(other) <= now) return false;
  // A subscribed list may drop the entry tomorrow.
  if (!sameWatch && other.watch.startsWith(LIST_PREFIX)) return false;
  // An own export can hold a report of each watch on one range, and none of them may be lost.
  if ((own && !sameWatch) || (report.enforced && !other.enforced)) return false;
  if (endOf(other) >= endOf(report)) return true;
  // "4h" ends later at each import, and yet it is the same entry.
  return relative && sameWatch && endOf(other) - other.createdAt >= endOf(report) - report.createdAt;
}

function endOf({ expiresAt }: { expiresAt: number | null }): number {
  return expiresAt ?? Infinity;
}

/** A range has one active report for each watch, and an import that changed it could not be undone. */
function heldBy({ id, enforced, expiresAt }: KnownReport): string {
  return enforced
    ? `Report R-${id} already blocks it, but only until ${new Date(expiresAt!).toISOString()}. Change its expiry, or clear it and import again.`
    : `Report R-${id} of the same watch only observes it. Clear that report and import again.`;
}
