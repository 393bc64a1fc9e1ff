import { excerpt } from "@/lib/text/excerpt";
import { dashboardLink, withoutLinks } from "../../links";
import type { Notice, WebhookEvent } from "../events";

const LISTED = 10;
/** With the headline and the link, within Discord's 2,000 characters. */
const QUOTE_LENGTH = 1400;

export interface ChatMessage {
  /** Our own words, an address and slugs. */
  headline: string;
  /** Anyone's text, to be shown as a code block. It can neither end that block, nor link, nor mention. */
  quote: string;
  link: string;
}

export function linkTo({ type, data }: WebhookEvent): string {
  return dashboardLink(type === "appeal.filed" ? "/appeals" : `/spam-reports/${data.id}`, data.site);
}

export function chatMessage({ site, events, total }: Notice): ChatMessage {
  const [first] = events;
  if (!first)
    return { headline: `A test from Doorward: events on ${site} will appear here.`, quote: "", link: "" };
  if (total === 1)
    return { headline: headlineOf(first), quote: quote(detailsOf(first)), link: linkTo(first) };
  // An appeal waits for a person, so it must not sink among the reports.
  const appealsFirst = events.toSorted(
    (a, b) => Number(b.type === "appeal.filed") - Number(a.type === "appeal.filed"),
  );
  const lines = appealsFirst.slice(0, LISTED).map((event) => excerpt(headlineOf(event), 130));
  const rest = total - lines.length;
  return {
    headline: `Digest: ${total.toLocaleString("en-US")} events on ${site}`,
    quote: quote(rest > 0 ? [...lines, `and ${rest.toLocaleString("en-US")} more`] : lines),
    link: dashboardLink("/spam-reports", site),
  };
}

function headlineOf({ type, data }: WebhookEvent): string {
  if (type === "appeal.filed") return `Appeal from ${data.ip} on ${data.site}, against R-${data.reportId}`;
  if (type === "report.cleared") return `Cleared ${data.ip} on ${data.site} (R-${data.id})`;
  return `${data.enforced ? "Blocked" : "Observed"} ${data.ip} on ${data.site} (R-${data.id}, ${data.watch})`;
}

function detailsOf({ type, data }: WebhookEvent): string[] {
  if (type === "appeal.filed") return [data.message];
  if (type === "report.cleared") return [`By ${data.clearedBy}`];
  const end = data.expiresAt ? `${data.expiresAt.slice(0, 19).replace("T", " ")} UTC` : "cleared";
  return [data.reason ?? "", data.enforced ? `Until ${end}` : "", ...(data.evidence ?? [])];
}

function quote(lines: string[]): string {
  const filled = lines.filter(Boolean);
  const room = Math.floor(QUOTE_LENGTH / filled.length);
  // The zero-width space holds even where a program that mimics Slack or Discord ignores their switches.
  const harmless = (line: string): string =>
    withoutLinks(line).replaceAll("`", "'").replaceAll("@", "@\u200b");
  return filled.map((line) => excerpt(harmless(line), room)).join("\n");
}
