import type { Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { type Client, transaction } from "@/lib/db";
import type { NewAttempt } from "@/lib/db/attempts";
import { grouped } from "@/lib/db/grouped";
import { withDeadline } from "@/lib/errors/deadline";
import type { Context } from "@/policies/subject";
import { fileReports } from "../reports/file-report";
import { countersSlot } from "../stats/counters";
import { tally } from "../tally";
import type { Cast } from "./cast";
import { findVeto, recordVeto } from "./conditions";
import { evidenceOf, heldOf } from "./evidence";
import type { Held, Store } from "./store";
import { storesSlot } from "./stores";

export interface Attempt {
  context: Context;
  cast: Cast;
  network: Network;
  store: Store;
  key: string;
  window: NewAttempt;
  /** The attempts that fill the window, where they never reached the store. */
  before?: NewAttempt[];
}

type Judged = Attempt & { veto: Awaited<ReturnType<typeof findVeto>> };
type Outcome = keyof typeof tally.crossings | null;
/** Null for a window that is no longer full. Lazy, since most crossings of a flood file nothing new. */
type Drained = (() => Held) | null;

/** Few enough that one transaction does not hold up the gate. */
const AT_ONCE = 200;
const GATHER_MS = 20;

// When many addresses cross together, they share a transaction and its wait for the disk.
const commit = grouped(
  (attempts: Judged[]) => transaction((tx) => crossAll(tx, attempts)),
  AT_ONCE,
  GATHER_MS,
);

/**
 * Empties a full window and files the report in a single transaction, so no two attempts can cross on the same
 * times. Says whether the report is new, or gives null when another instance emptied the window first.
 */
export async function cross(attempt: Attempt): Promise<boolean | null> {
  // Conditions are the deployment's own code and may be slow, so they run before the write lock is taken.
  const outcome = await commit({ ...attempt, veto: await findVeto(attempt.cast) });
  if (outcome === null) return null;
  tally.crossings[outcome]++;
  countersSlot.get().crossed(attempt.cast.watch.siteId, attempt.key);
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
      const evidence = (): ReturnType<typeof evidenceOf> => evidenceOf(cast, window, drained.get(attempt)!());
      return { watch: cast.watch, abuserId: cast.abuserId, context, network, evidence };
    }),
  );
  due.forEach((attempt, index) => outcomes.set(attempt, filed[index] ? "filed" : "repeated"));
  return attempts.map((attempt) => outcomes.get(attempt) ?? null);
}

async function drainAll(tx: Client, attempts: Attempt[]): Promise<Map<Attempt, Drained>> {
  const { database } = storesSlot.get();
  const stored = attempts.filter(({ before }) => !before);
  const inside = stored.filter(({ store }) => store === database);
  const outside = stored.filter(({ store }) => store !== database);
  const held = [
    ...(await withDeadline(Promise.all(outside.map(drain)), settings().deadline, "The attempt store")),
    ...(await database.drainAll(tx, inside)),
  ];
  const drained = new Map<Attempt, Drained>();
  [...outside, ...inside].forEach((attempt, index) =>
    drained.set(attempt, held[index] ? () => held[index]! : null),
  );
  for (const attempt of attempts) if (attempt.before) drained.set(attempt, () => heldOf(attempt.before!));
  return drained;
}

async function drain({ store, key, window }: Attempt): Promise<Held | null> {
  const times = await store.drain(key, window);
  return times && { times, events: await store.takeEvents(key) };
}
