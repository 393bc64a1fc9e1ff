import { createContext, Script } from "node:vm";
import { Skip } from "./reading";

const DEADLINE_MS = 100;
export const RAN_AWAY = new Skip(`Matching the line took more than ${DEADLINE_MS} ms, so it was dropped.`);

// A script's timeout is the one way to stop a regular expression. The script only calls back: nothing is sandboxed.
const box = { work: (): void => undefined };
const call = new Script("work()");

/**
 * Maps lines through expressions that may run away, and gives null for a line on which one does. `match` can be
 * stopped anywhere and called again, so it must change nothing. It gets the last result that was not null.
 */
export function mapInTime<Item, Result>(
  items: readonly Item[],
  match: (item: Item, previous: Result | undefined) => Result,
  first?: Result,
): (Result | null)[] {
  const results: (Result | null)[] = [];
  box.work = () => {
    while (results.length < items.length)
      results.push(match(items[results.length]!, results.findLast((result) => result !== null) ?? first));
  };
  for (let timeout = DEADLINE_MS; results.length < items.length;) {
    const [done, began] = [results.length, process.cpuUsage()];
    try {
      call.runInContext(createContext(box), { timeout });
    } catch (error) {
      const ranOut = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      if (!ranOut && (error as Error).name !== "RangeError") throw error;
      // On a busy machine the time may have gone to others, or to the lines before. Then the line gets another turn.
      const { user, system } = process.cpuUsage(began);
      const wasStarved = ranOut && results.length === done && user + system < DEADLINE_MS * 800;
      timeout = wasStarved ? timeout * 2 : DEADLINE_MS;
      if (!wasStarved && results.length === done) results.push(null);
    }
  }
  return results;
}
