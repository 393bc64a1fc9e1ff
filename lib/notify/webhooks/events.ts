// What a webhook tells of. These are stored in the outbox and sent as they are, so their fields may only be added to.

export const EVENT_TYPES = ["report.filed", "report.cleared", "appeal.filed"] as const;
export type EventType = (typeof EVENT_TYPES)[number];

export interface ReportData {
  id: string;
  site: string;
  ip: string;
  watch: string;
  source: string;
  reason: string | null;
  enforced: boolean;
  expiresAt: string | null;
  /** The last events behind it, a line each: a visitor's own text. */
  evidence?: string[];
  clearedBy?: string;
}

export interface AppealData {
  id: string;
  site: string;
  ip: string;
  reportId: string;
  /** A visitor's own text. */
  message: string;
}

export type WebhookEvent =
  { type: "report.filed" | "report.cleared"; data: ReportData } | { type: "appeal.filed"; data: AppealData };

export type SentEvent = WebhookEvent & { id: string; timestamp: string };

/** What one request carries: no event for a test, and several for a digest. */
export interface Notice {
  id: string;
  site: string;
  events: SentEvent[];
  /** More than `events` in a digest that lists only its first. */
  total: number;
}

export function typeOf({ events, total }: Notice): string {
  return total === 0 ? "test" : total === 1 ? events[0]!.type : "digest";
}
