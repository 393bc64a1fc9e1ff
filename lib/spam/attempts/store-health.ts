import { settings } from "@/lib/config/settings";
import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import { messageOf, UnavailableError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import type { AttemptStore } from "@/lib/kit/config";
import type { RedisAttemptStore } from "./redis-store";
import { storesSlot } from "./stores";

/** An attempt that its caller has given up on still takes memory until the store answers. */
export const MOST_WAITING = 10_000;
const ABANDONED_MS = 60_000;

const NO_ROOM = new UnavailableError(`${MOST_WAITING} attempts are waiting for the attempt store.`);
const HANGING = new UnavailableError("The attempt store hangs.");

/** Health is public, so a cause is told in our own words: the store's may name a host or a user. */
const CAUSES: [pattern: RegExp, state: string, advice: string][] = [
  [/takes no writes/, "depends on a database that takes no writes", "See the warning about the database."],
  [/\bOOM\b/, "is out of memory", "Raise Redis's `maxmemory`, or set `maxmemory-policy volatile-ttl`."],
  [/\bREADONLY\b/, "is a read-only replica", "Point DOORWARD_REDIS_URL at the primary."],
  [/\bMISCONF\b/, "cannot save to its disk", "Free space on Redis's disk, or turn its saving off."],
  [/\b(NOAUTH|WRONGPASS)\b/, "refuses the password", "Correct the user and password in DOORWARD_REDIS_URL."],
  [
    /\bNOPERM\b|ACL failure|user executing the script/,
    "refuses a command",
    "Give Redis's user `~doorward:* +@scripting +@read +@write +info`.",
  ],
];
const SILENT = "Run `doorward doctor`, which names the cause.";

export function warnOfStore(error: unknown): void {
  const text = messageOf(error);
  const [, state = "does not answer", advice = SILENT] = CAUSES.find(([pattern]) => pattern.test(text)) ?? [];
  const message = `The attempt store ${state}, so attempts are not being counted.`;
  raiseWarning({ part: "attempts", message, advice }, error);
}

export function attemptsWaiting(): number {
  return storesSlot.get().strain.waiting;
}

/** Throws when another attempt would only wait out the deadline, and slow down the site that sent it. */
export function requireRoomInStore(): void {
  const { waiting, hangs } = storesSlot.get().strain;
  if (hangs) throw HANGING;
  if (waiting >= MOST_WAITING) throw NO_ROOM;
}

export function waitForStore<T>(work: Promise<T>, patienceMs = settings().deadline): Promise<T> {
  const { strain } = storesSlot.get();
  const answer = withDeadline(work, patienceMs, "The attempt store");
  const done = (): void => void strain.waiting--;
  strain.waiting++;
  // A deployment's own store may never answer a call, which must not take up room for good.
  answer.then(done, () => withDeadline(work, ABANDONED_MS, "The attempt store").then(done, done));
  return answer;
}

/** Leaves nothing in the store. */
export async function probe(store: AttemptStore | RedisAttemptStore): Promise<void> {
  if ("rehearse" in store) return store.rehearse();
  // A limit of 0 makes every window full.
  await store.record("probe", { limit: 0, windowMs: 1000, now: Date.now() });
}

/** Raises or clears the store's warning, so that it is right even while nobody casts. */
export async function probeStore(): Promise<void> {
  const { chosen, strain } = storesSlot.get();
  const { deadline } = settings();
  const started = performance.now();
  try {
    await withDeadline(
      probe(chosen).then(() => (strain.hangs = false)),
      deadline,
      "The attempt store",
    );
    clearWarning("attempts");
  } catch (error) {
    // A store that fails fast is worth asking: it may be back for the very next attempt.
    strain.hangs = performance.now() - started > deadline * 0.9;
    warnOfStore(error);
  }
}
