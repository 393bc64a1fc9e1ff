"use client";

import type { ReactElement } from "react";
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from "recharts";
import type { Overview } from "@/lib/spam/reports/overview";
import type { Period } from "@/lib/spam/reports/periods";

const DAY = { month: "short", day: "numeric" } as const;
const HOUR = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
const AXIS = { axisLine: false, tickLine: false, tick: { fill: "var(--color-muted)", fontSize: 12 } };
const TOOLTIP = {
  background: "var(--color-surface)",
  border: "1px solid var(--color-line)",
  borderRadius: 8,
};

function formatter(parts: Intl.DateTimeFormatOptions): (time: unknown) => string {
  const format = new Intl.DateTimeFormat("en", { ...parts, timeZone: "UTC" });
  return (time) => format.format(Number(time));
}

export function ReportsChart({
  series,
  period,
  label,
}: Pick<Overview, "series"> & { period: Period; label: string }): ReactElement {
  const midnights = series.map(({ start }) => start).filter((start) => start % 86_400_000 === 0);
  return (
    <BarChart responsive aria-label={label} data={series} className="h-56 w-full" margin={{ top: 8 }}>
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis
        {...AXIS}
        dataKey="start"
        minTickGap={24}
        ticks={period === "24h" ? undefined : midnights}
        tickFormatter={formatter(period === "24h" ? HOUR : DAY)}
      />
      <YAxis {...AXIS} allowDecimals={false} width="auto" />
      <Tooltip
        cursor={{ fill: "var(--color-subtle)" }}
        contentStyle={TOOLTIP}
        itemStyle={{ color: "var(--color-ink)" }}
        labelFormatter={formatter(period === "30d" ? DAY : { ...DAY, ...HOUR })}
      />
      <Bar
        dataKey="reports"
        name="Reports"
        fill="var(--color-accent-solid)"
        radius={[3, 3, 0, 0]}
        isAnimationActive={false}
      />
    </BarChart>
  );
}
