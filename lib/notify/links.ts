import { installationSlot, settings } from "@/lib/config/settings";

/** A link to a page of the dashboard, on a site. In a command it needs `DOORWARD_URL` to be absolute. */
export function dashboardLink(path: string, site: string): string {
  const origin = installationSlot.peek()?.url ?? settings().url ?? "";
  return `${origin}${path}${site === "default" ? "" : `?site=${site}`}`;
}

/** Mail and chat programs would make a link of whatever address a visitor sent. */
export function withoutLinks(text: string): string {
  return text.replace(/:\/\/|\bwww\./gi, (start) => start.replace(/[:.]/, "[$&]"));
}
