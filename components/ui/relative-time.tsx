"use client";

import clsx from "clsx";
import { useSyncExternalStore, type ReactElement } from "react";
import { formatRelative } from "./format-relative";
import { formatLocal, formatUtc } from "./format-time";
import { useHydrated } from "./use-hydrated";

// One timer serves every time on the page.
const listeners = new Set<() => void>();
let timer: ReturnType<typeof setInterval> | undefined;

function subscribe(listener: () => void): () => void {
  if (listeners.size === 0) timer = setInterval(() => listeners.forEach((notify) => notify()), 10_000);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) clearInterval(timer);
  };
}

export interface RelativeTimeProps {
  date: Date | string | number;
  className?: string;
}

/** "5 minutes ago" or "in 3 days", with the exact time on hover: the reader's own, and UTC. */
export function RelativeTime({ date, className }: RelativeTimeProps): ReactElement {
  const time = new Date(date);
  const read = (): string => formatRelative(time.getTime(), Date.now());
  const label = useSyncExternalStore(subscribe, read, read);
  const hydrated = useHydrated();

  return (
    <time
      // Hydration keeps the server's text even where the clocks differ; the new key replaces it.
      key={String(hydrated)}
      suppressHydrationWarning
      dateTime={time.toISOString()}
      title={hydrated ? `${formatLocal(time, "full")}\n${formatUtc(time)}` : formatUtc(time)}
      className={clsx("whitespace-nowrap", className)}
    >
      {label}
    </time>
  );
}
