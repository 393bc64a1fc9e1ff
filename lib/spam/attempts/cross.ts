import type { Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { type Client, transaction } from "@/lib/db";
import { grouped } from "@/lib/db/grouped";
import { withDeadline } from "@/lib/errors/deadline";
import type { AttemptStore, AttemptWindow } from "@/lib/kit/config";
import type { Context } from "@/policies/subject";
import { fileReports } from "../reports/file-report";
import { tally } from "../tally";
import { findVeto, recordVeto } from "./conditions";
import type { Cast } from "./cast";
import { storesSlot } from "./stores";

export interface Attempt {
  context: Context;
  cast: Cast;
  network: Network;
  store: AttemptStore;
  key: string;
  window: AttemptWindow;
}

type Judged = Attempt & { veto: Awaited<ReturnType<typeof findVeto>> };
type Outcome = keyof typeof tally.crossings | null;

/** Few enough that one transaction does not hold up the gate. */
const AT_ONCE = 100;

// When many addresses cross together, they share a transaction and its wait for the disk.
const commit = grouped((attempts: Judged[]) => transaction((tx) => crossAll(tx, attempts)), AT_ONCE);

/**
 * Empties a full window and files the report in a single transaction, so no two attempts can cross on the same
 * times. Says whether the report is new, or gives null when another instance emptied the window first.
 */
export async function cross(attempt: Attempt): Promise<boolean | null> {
  // Conditions are the deployment's own code and may be slow, so they run before the write lock is taken.
  const outcome = await commit({ ...attempt, veto: await findVeto(attempt.cast) });
  if (outcome === null) return null;
  tally.crossings[outcome]++;
  return outcome === "filed";
}

async function crossAll(tx: Client, attempts: Judged[]): Promise<Outcome[]> {
  const drained = await drainAll(tx, attempts);
  const outcomes = new Map<Attempt, Outcome>();
  const due: Judged[] = [];
  for (const attempt of attempts.filter((one) => drained.get(one))) {
    if (attempt.veto) {
      await recordVeto(tx, attempt.cast, attempt.veto);
      outcomes.set(attempt, "vetoed");
    } else due.push(attempt);
  }
  const filed = await fileReports(
    tx,
    due.map((attempt) => {
      const { context, cast, network, window } = attempt;
      return { ...cast, context, network, times: [...drained.get(attempt)!, window.now] };
    }),
  );
  due.forEach((attempt, index) => outcomes.set(attempt, filed[index] ? "filed" : "repeated"));
  return attempts.map((attempt) => outcomes.get(attempt) ?? null);
}

async function drainAll(tx: Client, attempts: Attempt[]): Promise<Map<Attempt, number[] | null | undefined>> {
  const { database } = storesSlot.get();
  const inside = attempts.filter(({ store }) => store === database);
  const outside = attempts.filter(({ store }) => store !== database);
  const draining = Promise.all(outside.map(async ({ store, key, window }) => store.drain(key, window)));
  const times = [
    ...(await withDeadline(draining, settings().deadline, "The attempt store")),
    ...(await database.drainAll(tx, inside)),
  ];
  return new Map([...outside, ...inside].map((attempt, index) => [attempt, times[index]]));
}
