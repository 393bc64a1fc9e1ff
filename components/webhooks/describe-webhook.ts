import type { ShownWebhook } from "@/lib/notify/webhooks/find-webhooks";

export const FORMAT_LABELS: Record<string, string> = {
  standard: "Signed JSON",
  slack: "Slack",
  discord: "Discord",
};

export const EVENT_LABELS: Record<string, string> = {
  "report.filed": "Report filed",
  "report.cleared": "Report cleared",
  "appeal.filed": "Appeal",
};

export function describeWebhook({ id, format, events }: ShownWebhook): string {
  const told = events.split(",").map((event) => EVENT_LABELS[event]!.toLowerCase());
  return `Webhook ${id}. ${FORMAT_LABELS[format]}: ${told.join(", ")}.`;
}
