import type { Synced } from "./sync-list";

const figure = (count: number): string => count.toLocaleString("en-US");

export const entriesText = (count: number): string => `${figure(count)} ${count === 1 ? "entry" : "entries"}`;

export function describeSync({ entries, skipped, firstSkip, changes }: Synced): string {
  const size = entriesText(entries);
  if (!changes) return `${size}, not changed since the last fetch.`;
  const { added, lifted, cleared } = changes;
  return [
    `${size}: ${figure(added)} added, ${figure(lifted)} lifted${cleared > 0 ? `, ${figure(cleared)} left cleared` : ""}.`,
    ...(skipped > 0 ? [`Skipped: ${figure(skipped)}. ${firstSkip}`] : []),
  ].join(" ");
}
