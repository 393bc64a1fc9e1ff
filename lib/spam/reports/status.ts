import type { SpamReport } from "@/lib/db";

export const STATUSES = ["active", "cleared", "expired"] as const;
export type Status = (typeof STATUSES)[number];

/** A ban ends on time, though its row is only marked a moment later. */
export function statusOf(
  { status, expiresAt }: Pick<SpamReport, "status" | "expiresAt">,
  now = new Date(),
): Status {
  return status === "active" && expiresAt !== null && expiresAt <= now ? "expired" : (status as Status);
}

export function unexpired(now = new Date()): { OR: { expiresAt: null | { gt: Date } }[] } {
  return { OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] };
}

/** The columns of a report that has ended. */
export function endedAs(status: Exclude<Status, "active">): { status: Status; open: null; endedAt: Date } {
  return { status, open: null, endedAt: new Date() };
}
