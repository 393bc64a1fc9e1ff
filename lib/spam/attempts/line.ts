// While a key crosses its limit, its attempts in this process wait in a line.
import { WRITE_WAIT_MS } from "@/lib/db/driver";
import { withDeadline } from "@/lib/errors/deadline";
import { type Attempt, cross } from "./cross";

export interface Count {
  filed: boolean;
  remaining: number;
}

interface Waiting extends Attempt {
  resolve: (count: Count) => void;
  reject: (error: unknown) => void;
}

/** For each key: the attempt that crosses, and those behind it. */
const lines = new Map<string, Waiting[]>();

export function hasLine(key: string): boolean {
  return lines.size > 0 && lines.has(key);
}

export function joinLine(attempt: Attempt): Promise<Count> {
  return new Promise((resolve, reject) => {
    const { key } = attempt;
    const waiting = { ...attempt, resolve, reject };
    const line = lines.get(key);
    if (line) line.push(waiting);
    else void serve(key, [waiting]);
  });
}

/** Lets in one window's worth at a time. Were all to try again after each crossing, a flood would cost its square. */
async function serve(key: string, line: Waiting[]): Promise<void> {
  lines.set(key, line);
  try {
    for (let full = true; line.length > 0;) {
      const { limit, distinct } = line[0]!.cast.watch;
      const filed = full && limit > 0 ? await cross(line[0]!) : null;
      if (filed !== null) line.shift()!.resolve({ filed, remaining: 0 });
      if (limit === 0 || (filed !== null && distinct === null)) await crossAmongThemselves(line, limit);

      const turn = limit === 0 ? [] : line.slice(0, limit + 1);
      const refused = (await Promise.all(turn.map(recordAgain))).filter((waiting) => waiting !== null);
      line.splice(0, turn.length, ...refused);
      full = refused.length > 0;
    }
  } catch (error) {
    for (const { reject } of line) reject(error);
  }
  lines.delete(key);
}

/**
 * With the window empty, each `limit + 1` attempts in line fill it and cross again. They do so without the store and
 * in one commit, so a flood costs no more commits than a trickle.
 */
async function crossAmongThemselves(line: Waiting[], limit: number): Promise<void> {
  const size = limit + 1;
  const runs = Array.from({ length: Math.floor(line.length / size) }, (_, n) =>
    line.slice(n * size, (n + 1) * size),
  );
  await Promise.all(
    runs.map(async (run) => {
      const last = run.pop()!;
      const filed = await cross({ ...last, before: run.map(({ window }) => window) });
      run.forEach(({ resolve }, index) => resolve({ filed: false, remaining: limit - index - 1 }));
      last.resolve({ filed: filed!, remaining: 0 });
    }),
  );
  line.splice(0, runs.length * size);
}

/** Gives the attempt back when the window is full. */
async function recordAgain(waiting: Waiting): Promise<Waiting | null> {
  const window = (waiting.window = { ...waiting.window, now: Date.now() });
  const recording = Promise.resolve(waiting.store.record(waiting.key, window));
  // Without a limit, one call that is never answered would hold up this key for good.
  const held = await withDeadline(recording, WRITE_WAIT_MS, "The attempt store");
  if (held === null) return waiting;
  waiting.resolve({ filed: false, remaining: window.limit - held });
  return null;
}
