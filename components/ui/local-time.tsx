"use client";

import type { ReactElement } from "react";
import { formatLocal, formatUtc, type TimeFormat } from "./format-time";
import { useHydrated } from "./use-hydrated";

/** An exact time in the reader's zone, with UTC on hover. The server does not know the zone, and writes UTC. */
export function LocalTime({
  date,
  format = "day",
}: {
  date: Date | string | number;
  format?: TimeFormat;
}): ReactElement {
  const time = new Date(date);
  const write = useHydrated() ? formatLocal : formatUtc;
  return (
    <time dateTime={time.toISOString()} title={formatUtc(time)} className="whitespace-nowrap">
      {write(time, format)}
    </time>
  );
}
