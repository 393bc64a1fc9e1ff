import { MINUTE } from "@/lib/runtime/job";

/** Followers and firewalls call at least every two minutes, with news or without. */
export function isSilent({ seenAt }: { seenAt: Date }): boolean {
  return Date.now() - +seenAt > 5 * MINUTE;
}

/** What is wrong, and what to do about it. */
export const SILENCE: [string, string] = [
  "has been silent for over 5 minutes",
  "Start it again, or forget it on the Agents page.",
];
