import { networkOfKey, rangeKey } from "@/lib/address";
import type { NewReport } from "@/lib/db/bulk-reports";
import type { ListEntry, ReportDetails } from "../formats";
import { addressColumns } from "@/lib/spam/reports/rows";
import { IMPORT } from "@/lib/sites/built-in";

/** An entry that has passed the checks which need no database. */
export interface Candidate {
  /** Two entries of a file with the same identity say the same thing. */
  identity: string;
  line: number;
  /** From Doorward's own CSV or JSON. */
  own: boolean;
  /** Its end was given as a length, so it moves with each import of the same file. */
  relative: boolean;
  report: NewReport;
}

type Details = [source: string, abuserId: string | null, counter: number, status: string, createdAt: number];
type Packed = [
  line: number,
  expiresAt: number | null,
  relative: number,
  reason: string | null,
  own?: Details,
];

const LAST_TIME = 9e15;

/**
 * One line of text, which sorts by address. Among equal entries the one that blocks longest comes first, then
 * the earliest in the file.
 */
export function packCandidate(entry: ListEntry, now: number): string {
  const { line, report, durationMs } = entry;
  const expiresAt = endOf(entry, now);
  const packed: Packed = [line, expiresAt, durationMs === undefined ? 0 : 1, entry.reason ?? null];
  let identity = `${rangeKey(entry.network)} ${report?.watch ?? IMPORT}`;
  if (report) {
    const status = statusAt(report, expiresAt, now);
    const createdAt = report.createdAt.getTime();
    packed.push([report.source, report.abuserId, report.counter, status, createdAt]);
    if (status !== "active") identity += ` ${createdAt} ${JSON.stringify(report.id)}`;
  }
  const shortness = expiresAt === null ? "" : String(LAST_TIME - expiresAt);
  const rank = `${report?.enforced === false ? "o" : "e"}${shortness} ${line.toString(36).padStart(6, "0")}`;
  return `${identity}\t${rank}\t${JSON.stringify(packed)}`;
}

export function unpackCandidate(text: string, now: number): Candidate {
  const [identity, rank, json] = text.split("\t") as [string, string, string];
  const [key, watch] = identity.split(" ") as [string, string];
  const [line, expiresAt, relative, reason, own] = JSON.parse(json) as Packed;
  const [source, abuserId, counter, status, createdAt] = own ?? [IMPORT, null, 1, "active", now];
  const { ip, maskedIp } = addressColumns(networkOfKey(key));
  const report: NewReport = {
    watch,
    source,
    ip,
    maskedIp,
    rangeKey: key,
    abuserId,
    counter,
    status,
    enforced: rank[0] === "e",
    reason,
    createdAt,
    expiresAt,
    // An export does not say when a report was cleared, only that it had been by now.
    endedAt: status === "active" ? null : status === "cleared" ? now : Math.min(expiresAt ?? now, now),
  };
  return { identity, line, own: own !== undefined, relative: relative === 1, report };
}

export function endOf({ durationMs, expiresAt }: ListEntry, now: number): number | null {
  return durationMs === undefined ? (expiresAt?.getTime() ?? null) : now + durationMs;
}

/** A report that has run out since it was exported comes back as history. */
export function statusAt({ status }: ReportDetails, expiresAt: number | null, now: number): string {
  return status === "active" && expiresAt !== null && expiresAt <= now ? "expired" : status;
}
