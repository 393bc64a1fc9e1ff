// A made-up month, at about the rates at which traffic.ts goes on.
import { countingNetwork, parseAddress } from "@/lib/address";
import { db, transaction, type Watch } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";
import { EVENTS_KEPT } from "@/lib/events";
import { MINUTE } from "@/lib/runtime/job";
import { movePeriods } from "@/lib/spam/reports/periods";
import { addressColumns } from "@/lib/spam/reports/rows";
import type { SiteCounts } from "@/lib/spam/stats/counters";
import { addToSums } from "@/lib/spam/stats/save-counts";
import { minuteOf } from "@/lib/spam/stats/steps";
import { about, between, pick } from "./chance";
import { CROSSING_SHARE, type Habit, HABITS, newAttacker, REFUSED_SHARE, type Site, SITES } from "./world";

const DAY = 1440;

/** Busier by day, and as busy now as the live traffic. */
const traffic = (ago: number): number => 0.72 + 0.28 * Math.cos((2 * Math.PI * ago) / DAY);
/** An attack about seven hours ago, and a longer one last week. */
const attack = (ago: number): number =>
  1 + 5 * Math.exp(-(((ago - 430) / 70) ** 2)) + 2 * Math.exp(-(((ago - 5 * DAY) / 900) ** 2));

/** Back from now: minutes, then hours, then days, as finely as the overview shows them. */
function stretches(now: number): { minute: number; length: number }[] {
  const found = [];
  for (let minute = now; minute > now - 30 * DAY;) {
    const ago = now - minute;
    const length = ago > 7 * DAY && minute % DAY === 0 ? DAY : ago > 60 && minute % 60 === 0 ? 60 : 1;
    found.push({ minute: (minute -= length), length });
  }
  return found;
}

function countsOf(siteId: Site, minute: number, length: number, ago: number): SiteCounts {
  const habits = HABITS.filter(({ site }) => site === siteId);
  const usual = SITES[siteId].requestsAMinute * length * (length === DAY ? 0.72 : traffic(ago));
  const refusals = about(usual * REFUSED_SHARE * attack(ago));
  const none = { minute, requests: 0, refusals: 0, attempts: 0 };
  const rows = [
    { ...none, watch: "", requests: about(usual * (1 - REFUSED_SHARE)) + refusals, refusals },
    ...habits.map(({ watch, attemptsAMinute }) => ({
      ...none,
      watch: watch.name,
      attempts: about(attemptsAMinute * length * attack(ago)),
    })),
  ];
  const all = rows.reduce((sum, row) => sum + row.refusals + row.attempts, 0);
  const byRate = habits.flatMap((habit) => Array<Habit>(Math.round(habit.attemptsAMinute)).fill(habit));
  const hits = Array.from({ length: 16 }, () => {
    const [ip, refused] = [newAttacker(), Math.random() < refusals / all];
    return {
      address: parseAddress(ip)!,
      path: pick(refused ? habits : byRate).event(ip).path,
      refused,
      minute,
    };
  });
  return { siteId, rows, hits, weight: all / hits.length, closest: new Map(), crossed: [] };
}

async function addReports({ site, event, attemptsAMinute }: Habit, watch: Watch): Promise<void> {
  const { name, limit, windowSeconds, banSeconds } = watch;
  const aMinute = limit === 0 ? attemptsAMinute : (attemptsAMinute / limit) * CROSSING_SHARE;
  const active = new Set<string>();
  const made = Array.from({ length: 30 * 24 }, (_, hour) => hour * 60)
    .flatMap((ago) =>
      Array.from({ length: about(aMinute * 60 * attack(ago)) }, () => ago + Math.random() * 60),
    )
    .flatMap((ago) => {
      const ip = newAttacker(ago < DAY ? 0.3 : 0.8);
      const columns = addressColumns(countingNetwork(parseAddress(ip)!, 64));
      const filedAt = Math.floor(Date.now() - ago * MINUTE);
      const expiresAt = new Date(filedAt + banSeconds! * 1000);
      const open = +expiresAt > Date.now();
      if (open && active.size === active.add(columns.ip).size) return [];
      const times = Array.from({ length: limit + 1 }, (_, n) => filedAt - (limit - n) * 4000);
      const events = times
        .slice(-EVENTS_KEPT)
        .map((time) => ({ ...event(ip), ip, at: new Date(time).toISOString() }));
      const report = {
        ...columns,
        siteId: site,
        watch: name,
        source: "watch",
        abuserId: watch.countBy === "abuser" ? `made-up-${between(1000, 9999)}` : null,
        counter: 1 + Math.floor(Math.random() ** 6 * 20),
        status: open ? "active" : "expired",
        open: open || null,
        enforced: !watch.observe,
        reason: `More than ${limit} attempts (made up)`,
        evidence: { limit, windowSeconds, attempts: times.length, times },
        createdAt: new Date(filedAt),
        expiresAt,
        endedAt: open ? null : expiresAt,
      };
      return { report, events: ago < 2 * DAY ? JSON.stringify(events) : undefined };
    })
    .reverse();
  await transaction(async (tx) => {
    await insertRows(
      tx,
      "SpamReport",
      made.flatMap(({ report, events }) => (events ? [] : report)),
    );
    for (const { report, events } of made)
      if (events) await tx.spamReport.create({ data: { ...report, events: { create: { events } } } });
  });
}

export async function addHistory(): Promise<void> {
  const now = minuteOf(Date.now()) + 1;
  for (const site of Object.keys(SITES) as Site[])
    await addToSums(stretches(now).map(({ minute, length }) => countsOf(site, minute, length, now - minute)));
  for (const habit of HABITS) {
    const where = { siteId_name: { siteId: habit.site, name: habit.watch.name } };
    await addReports(habit, await db().watch.findUniqueOrThrow({ where }));
  }
  await movePeriods();
  await transaction((tx) => tx.topSum.updateMany({ data: { grewAt: null } }));
}
