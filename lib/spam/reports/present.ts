import { networkOfKey } from "@/lib/address";
import type { SpamReport } from "@/lib/db";
import type { Event } from "@/lib/events";
import type { Auth } from "@/policies";
import { atlasSlot, type Place } from "../places/place";
import { type Status, statusOf } from "./status";

/** A report as the API, the exports and the dashboard get it. */
export interface Report extends Partial<Place> {
  id: string;
  site: string;
  watch: string;
  /** Left out, with `abuserId`, for a caller who may not read addresses. */
  ip?: string;
  maskedIp: string;
  abuserId?: string | null;
  counter: number;
  status: Status;
  reason: string | null;
  createdAt: string;
  expiresAt: string | null;
  source: string;
  /** False for a report of a watch in observe mode, which blocks nobody. */
  enforced: boolean;
  /** Only where one report is read, by a caller who may read addresses. */
  evidence?: Event[];
}

export function presentReport(auth: Auth, row: SpamReport): Report {
  const visible = auth.fields("spamReport").redact({
    ...row,
    id: String(row.id),
    status: statusOf(row),
    createdAt: row.createdAt.toISOString(),
    expiresAt: row.expiresAt?.toISOString() ?? null,
  });
  return {
    id: visible.id,
    site: row.siteId,
    ...visible,
    ...atlasSlot.peek()?.placeOf(networkOfKey(row.rangeKey)),
  } as Report;
}
