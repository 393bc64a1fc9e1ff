import { clsx } from "clsx";
import type { ReactElement } from "react";
import { Card } from "@/components/ui/card";
import { formatUtc } from "@/components/ui/format-time";
import { LocalTime } from "@/components/ui/local-time";
import { formatDuration } from "@/lib/config/duration";
import type { Evidence } from "@/lib/spam/reports/file-report";

function spanOf(ms: number): string {
  if (ms === 0) return "the same instant";
  if (ms < 1000) return `${ms} ms`;
  return ms < 10_000 ? `${(ms / 1000).toFixed(1)}s` : formatDuration(ms);
}

/** Stretched from the first attempt to the last, since a burst would be one mark on the scale of its window. */
export function AttemptTimeline({ limit, windowSeconds, attempts, times }: Evidence): ReactElement {
  const first = times[0]!;
  const last = times.at(-1)!;
  const summary = `${times.length < attempts ? "The last " : ""}${times.length} ${times.length === 1 ? "attempt" : `attempts in ${spanOf(last - first)}`}`;
  return (
    <Card
      title="Attempts"
      description={`${summary}. The limit was ${limit} in ${formatDuration(windowSeconds * 1000)}.`}
    >
      <div role="img" aria-label={summary} className="relative mx-1 h-10 border-b border-line-strong">
        {times.map((time, index) => (
          <span
            key={index}
            title={formatUtc(new Date(time))}
            style={{ left: `${last === first ? 100 : ((time - first) / (last - first)) * 100}%` }}
            className={clsx(
              "absolute bottom-0 w-1 -translate-x-1/2 rounded-t",
              index === times.length - 1 ? "h-10 bg-danger" : "h-6 bg-accent/70",
            )}
          />
        ))}
      </div>
      <div className="mt-2 flex justify-between gap-4 text-xs text-muted">
        <LocalTime date={first} format="clock" />
        <span className="text-right">
          Over the limit at <LocalTime date={last} format="clock" />
        </span>
      </div>
    </Card>
  );
}
