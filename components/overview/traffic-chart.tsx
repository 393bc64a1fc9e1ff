"use client";

import type { ReactElement } from "react";
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from "recharts";
import type { Overview, OverviewPeriod } from "@/lib/spam/stats/overview";

export const MEASURES = {
  requests: "Requests",
  refusals: "Refusals",
  attempts: "Attempts",
  reports: "Reports",
};
export type Measure = keyof typeof MEASURES;

const PERIOD_NAMES = { "1h": "the last hour", "24h": "24 hours", "7d": "7 days", "30d": "30 days" };
const DAY = { month: "short", day: "numeric" } as const;
const HOUR = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
const AXIS = { axisLine: false, tickLine: false, tick: { fill: "var(--color-muted)", fontSize: 12 } };
const BAR = { stackId: "all", isAnimationActive: false };
export const SOLID = "var(--color-accent-solid)";
export const PASSED = "color-mix(in srgb, var(--color-accent-solid) 35%, var(--color-surface))";
const compact = new Intl.NumberFormat("en", { notation: "compact" });

function formatter(parts: Intl.DateTimeFormatOptions): (time: number) => string {
  const format = new Intl.DateTimeFormat("en", parts);
  return (time) => format.format(time);
}

type Step = Overview["series"][number];

interface TrafficChartProps {
  series: Step[];
  period: OverviewPeriod;
  measure: Measure;
  total: number;
}

/** Times are local, but a day's sum is that of a day in UTC. Recharts draws in the browser alone. */
export function TrafficChart({ series, period, measure, total }: TrafficChartProps): ReactElement {
  const label = `${total.toLocaleString("en")} ${measure} in ${PERIOD_NAMES[period]}`;
  if (total === 0)
    return (
      <p className="grid h-44 place-items-center text-muted">
        No {measure} in {PERIOD_NAMES[period]}.
      </p>
    );
  const days = { ...DAY, timeZone: "UTC" };
  const tick = formatter({ "1h": HOUR, "24h": HOUR, "7d": DAY, "30d": days }[period]);
  const exact = formatter({ ...(period === "30d" ? days : { ...DAY, ...HOUR }), timeZoneName: "short" });
  const firstOfDay = series.filter(
    ({ start }, index) => index > 0 && tick(start) !== tick(series[index - 1]!.start),
  );
  return (
    <BarChart
      responsive
      aria-label={label}
      data={series}
      className="h-44 w-full"
      margin={{ top: 8 }}
      barCategoryGap="14%"
    >
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis
        {...AXIS}
        dataKey="start"
        minTickGap={32}
        ticks={period === "7d" ? firstOfDay.map(({ start }) => start) : undefined}
        tickFormatter={tick}
      />
      <YAxis
        {...AXIS}
        allowDecimals={false}
        width="auto"
        tickFormatter={(count: number) => compact.format(count)}
      />
      <Tooltip
        cursor={{ fill: "var(--color-subtle)" }}
        isAnimationActive={false}
        content={({ label: start }) => {
          const step = series.find((one) => one.start === start);
          return step && <StepFigures step={step} title={exact(step.start)} />;
        }}
      />
      <Bar {...BAR} dataKey={measure === "requests" ? "refusals" : measure} fill={SOLID} />
      {measure === "requests" && <Bar {...BAR} dataKey={passed} fill={PASSED} />}
    </BarChart>
  );
}

const passed = ({ requests, refusals }: Step): number => requests - refusals;

function StepFigures({ step, title }: { step: Step; title: string }): ReactElement {
  return (
    <div role="status" className="min-w-40 rounded-lg border bg-surface px-3 py-2 text-xs shadow-md">
      <p className="mb-1 font-medium">{title}</p>
      {(Object.keys(MEASURES) as Measure[]).map((measure) => (
        <p key={measure} className="flex justify-between gap-4">
          <span className="text-muted">{MEASURES[measure]}</span>
          {step[measure].toLocaleString("en")}
        </p>
      ))}
    </div>
  );
}
