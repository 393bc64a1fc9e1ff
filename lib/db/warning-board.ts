// The one list of standing warnings. Each serving process posts its own as a notice in the database, and renews it
// while it has any. A notice that is not renewed lapses, so a killed process leaves no warning for ever.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { settings } from "@/lib/config/settings";
import { withDeadline } from "@/lib/errors/deadline";
import { currentWarnings, hasWarning, type RaisedWarning } from "@/lib/runtime/warnings";
import { slot } from "@/lib/runtime/slot";
import { db, driverSlot } from "./index";
import { readLocalNotices, removeLocalNotice, writeLocalNotice } from "./local-notices";

const PREFIX = "warnings:";
const RENEWED_MS = 10_000;
export const NOTICE_LAPSES_MS = 45_000;

interface Notice {
  id: string;
  host: string;
  at: number;
  warnings: RaisedWarning[];
}

export interface StandingWarning extends RaisedWarning {
  /** The machines whose processes raised it. */
  hosts: string[];
}

const ownSlot = slot<{ id: string; posted: string; at: number }>("notice");
if (!ownSlot.peek()) ownSlot.set({ id: randomUUID(), posted: "[]", at: 0 });
const own = ownSlot.get();

/** Shows this process's warnings to the others. It writes nothing while there are none. */
export async function postWarnings(warnings = currentWarnings()): Promise<void> {
  const posted = JSON.stringify(warnings);
  if (posted === own.posted && (warnings.length === 0 || Date.now() - own.at < RENEWED_MS)) return;
  const notice: Notice = { id: own.id, host: hostname(), at: Date.now(), warnings };
  try {
    await withDeadline(store(notice), settings().deadline, "The database");
    Object.assign(own, { posted, at: notice.at });
    removeLocalNotice(own.id);
  } catch {
    own.posted = "";
    writeLocalNotice(own.id, JSON.stringify(notice), NOTICE_LAPSES_MS);
  }
}

/** For a process that stops. */
export async function withdrawWarnings(): Promise<void> {
  if (!hasWarning("database")) await postWarnings([]);
  removeLocalNotice(own.id);
}

function store(notice: Notice): Promise<void> {
  const name = PREFIX + notice.id;
  return driverSlot.get().write(async (tx) => {
    const posted = await tx.setting.findMany({ where: { name: { startsWith: PREFIX } } });
    const lapsed = posted.filter(({ value }) => !isLive(JSON.parse(value) as Notice));
    await tx.setting.deleteMany({ where: { name: { in: [name, ...lapsed.map((row) => row.name)] } } });
    if (notice.warnings.length > 0)
      await tx.setting.create({ data: { name, value: JSON.stringify(notice) } });
  });
}

function isLive({ at }: Notice): boolean {
  return Math.abs(Date.now() - at) < NOTICE_LAPSES_MS;
}

/** Every process's warnings, oldest first. Without the database, those of this machine. */
export async function standingWarnings(): Promise<StandingWarning[]> {
  const notices = [...(await readStored()), ...readLocalNotices()]
    .map((text) => JSON.parse(text) as Notice)
    .filter(isLive)
    .sort((a, b) => a.at - b.at);
  notices.push({ id: own.id, host: hostname(), at: Date.now(), warnings: currentWarnings() });
  const newest = [...new Map(notices.map((notice) => [notice.id, notice])).values()];
  const raised = newest.flatMap(({ host, warnings }) => warnings.map((warning) => ({ warning, host })));

  const joined = new Map<string, StandingWarning>();
  for (const { warning, host } of raised.sort((a, b) => a.warning.since - b.warning.since)) {
    const key = `${warning.part}\n${warning.message}`;
    const { hosts } = joined.get(key) ?? joined.set(key, { ...warning, hosts: [] }).get(key)!;
    if (!hosts.includes(host)) hosts.push(host);
  }
  return [...joined.values()];
}

async function readStored(): Promise<string[]> {
  if (hasWarning("database")) return [];
  try {
    const reading = db().setting.findMany({ where: { name: { startsWith: PREFIX } } });
    return (await withDeadline(reading, settings().deadline, "The database")).map(({ value }) => value);
  } catch {
    // That is a warning of its own in a server, and a failed check in `doctor`.
    return [];
  }
}
