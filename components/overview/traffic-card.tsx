"use client";

import clsx from "clsx";
import { useSearchParams } from "next/navigation";
import type { ReactElement, ReactNode } from "react";
import { Card } from "@/components/ui/card";
import type { Overview, OverviewPeriod } from "@/lib/spam/stats/overview";
import { type Measure, MEASURES, PASSED, SOLID, TrafficChart } from "./traffic-chart";

type TrafficCardProps = Pick<Overview, "totals" | "series"> & { period: OverviewPeriod; footer: ReactNode };

const STEP_NAMES = { "1h": "a minute", "24h": "an hour", "7d": "six hours", "30d": "a day in UTC" };

function choose(measure: Measure): void {
  const url = new URL(location.href);
  url.searchParams.set("chart", measure);
  history.replaceState(null, "", url);
}

/** The four totals, each of which is the button for its chart. */
export function TrafficCard({ totals, series, period, footer }: TrafficCardProps): ReactElement {
  const measures = Object.keys(MEASURES) as Measure[];
  const named = useSearchParams().get("chart");
  // A site that only follows logs has no requests.
  const shown =
    measures.find((one) => one === named) ?? measures.find((one) => totals[one] > 0) ?? "requests";
  const share = (100 * totals.refusals) / totals.requests;
  const hints: Record<Measure, string> = {
    requests: "asked at the gate",
    refusals:
      totals.refusals > 0
        ? `${share < 0.1 ? "under 0.1" : share.toFixed(1)}% of requests`
        : "of blocked visitors",
    attempts: "counted by watches",
    reports: "filed, without imports",
  };
  return (
    <Card flush>
      <div
        role="group"
        aria-label="Chart"
        className="grid grid-cols-2 gap-px border-b bg-line md:grid-cols-4"
      >
        {measures.map((measure) => (
          <button
            key={measure}
            type="button"
            aria-pressed={measure === shown}
            onClick={() => choose(measure)}
            className={clsx(
              "min-w-0 border-b-2 bg-surface px-4 py-3 text-left focus-visible:-outline-offset-2",
              measure === shown ? "border-accent" : "border-transparent hover:bg-subtle",
            )}
          >
            <span
              className={clsx("block text-xs font-medium", measure === shown ? "text-accent" : "text-muted")}
            >
              {MEASURES[measure]}
            </span>
            <span className="mt-0.5 block text-xl font-semibold tracking-tight sm:text-2xl">
              {totals[measure].toLocaleString("en")}
            </span>
            <span className="block text-xs text-muted">{hints[measure]}</span>
          </button>
        ))}
      </div>
      <div className="px-4 pt-3 pb-2">
        <TrafficChart series={series} period={period} measure={shown} total={totals[shown]} />
      </div>
      <div className="flex flex-wrap gap-x-5 gap-y-1 border-t px-4 py-2.5 text-muted">
        {footer}
        <span className="flex flex-wrap items-center gap-x-4 text-xs sm:ml-auto">
          {shown === "requests" && totals.requests > 0 && (
            <>
              <Swatch colour={PASSED}>Passed</Swatch>
              <Swatch colour={SOLID}>Refused</Swatch>
            </>
          )}
          <span>Each bar is {STEP_NAMES[period]}</span>
        </span>
      </div>
    </Card>
  );
}

function Swatch({ colour, children }: { colour: string; children: string }): ReactElement {
  return (
    <span className="flex items-center gap-1.5">
      <svg viewBox="0 0 8 8" className="size-2.5" aria-hidden>
        <rect width="8" height="8" rx="2" fill={colour} />
      </svg>
      {children}
    </span>
  );
}
