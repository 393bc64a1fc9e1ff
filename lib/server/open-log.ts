import { pino } from "pino";
import type { Settings } from "@/lib/config/settings";
import { MINUTE } from "@/lib/runtime/job";
import { logSlot } from "@/lib/runtime/log";
import { raiseWarning } from "@/lib/runtime/warnings";

export function openLog(level: Settings["logLevel"]): void {
  logSlot.set(
    pino(
      { level, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
      process.stderr,
    ),
  );
  // Unheard, a failed write is an uncaught error. That is logged, which fails again, without end.
  process.stderr.off("error", warnOfLog).on("error", warnOfLog);
}

function warnOfLog({ code, message }: NodeJS.ErrnoException): void {
  raiseWarning({
    part: "log",
    message: `The log cannot be written (${code ?? message}), so its lines are lost.`,
    advice: "Free space on the log's disk. If the program that read the log has ended, start Doorward again.",
    lapsesMs: 60 * MINUTE,
  });
}
