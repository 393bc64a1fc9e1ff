import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import { hasWarning } from "@/lib/runtime/warnings";
import { feedSlot } from "@/lib/db";
import { standingWarnings } from "@/lib/db/warning-board";
import { attemptsWaiting } from "@/lib/spam/attempts/store-health";
import { blocklistSlot } from "@/lib/spam/blocklist/blocklist";
import { VITAL_PARTS } from "@/lib/spam/health";
import { tally } from "@/lib/spam/tally";
import type { Reply } from "./api-error";

const registry = new Registry();
const registers = [registry];
collectDefaultMetrics({ register: registry });

function counter(name: string, help: string, counts: Record<string, number>): void {
  new Counter({
    name,
    help,
    registers,
    labelNames: ["result"],
    collect() {
      this.reset();
      for (const [result, count] of Object.entries(counts)) this.inc({ result }, count);
    },
  });
}

function gauge(name: string, help: string, read: () => number): void {
  new Gauge({
    name,
    help,
    registers,
    collect() {
      this.set(read());
    },
  });
}

counter("doorward_gate_requests_total", "Answers of the gate.", tally.gate);
counter("doorward_checks_total", "Addresses checked.", tally.checks);
counter("doorward_attempts_total", "Attempts cast, through the API or the gate.", tally.attempts);
counter("doorward_crossings_total", "Attempts that found their window full.", tally.crossings);
gauge("doorward_blocked_ranges", "Addresses and ranges in the block list.", () => blocklistSlot.get().size);
gauge("doorward_attempts_waiting", "Attempts that the store has yet to answer.", attemptsWaiting);
gauge(
  "doorward_change_lag_seconds",
  "Time since this instance last caught up with the database.",
  () => feedSlot.get().lagMs / 1000,
);
new Gauge({
  name: "doorward_problem",
  help: "1 while a part has a standing warning.",
  registers,
  labelNames: ["part"],
  async collect() {
    const standing = await standingWarnings();
    this.reset();
    for (const { part } of standing) this.set({ part }, 1);
    // As in its health, these speak of this instance alone.
    for (const part of VITAL_PARTS) this.set({ part }, Number(hasWarning(part)));
  },
});

/** This instance's figures in Prometheus's text format. */
export async function metricsReply(): Promise<Reply> {
  const headers = { "content-type": registry.contentType, "cache-control": "no-store" };
  return { status: 200, headers, body: await registry.metrics() };
}
