// A hash fills a core and one of Node's four worker threads, which also read files and open every request's cookie.
import { availableParallelism } from "node:os";
import { slot } from "@/lib/runtime/slot";

const AT_ONCE = availableParallelism() > 2 ? 2 : 1;
const WAITING = 12;

const turnsSlot = slot<{ running: number; waiting: (() => void)[] }>("hashing turns");
if (!turnsSlot.peek()) turnsSlot.set({ running: 0, waiting: [] });
const turns = turnsSlot.get();

/** Whether a hash would wait for seconds. Ask before one that anybody can cause. */
export function hashingIsBusy(): boolean {
  return turns.waiting.length >= WAITING;
}

export async function inHashingTurn<T>(hash: () => Promise<T>): Promise<T> {
  if (turns.running < AT_ONCE) turns.running++;
  else await new Promise<void>((resolve) => turns.waiting.push(resolve));
  try {
    return await hash();
  } finally {
    const next = turns.waiting.shift();
    if (next) next();
    else turns.running--;
  }
}
