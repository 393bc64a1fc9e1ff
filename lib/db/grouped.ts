import { setTimeout as sleep } from "node:timers/promises";

interface Waiting<In, Out> {
  input: In;
  resolve: (output: Out) => void;
  reject: (error: unknown) => void;
}

/**
 * Gathers the calls that arrive together into one call of `run`, which answers them in order. Where a run is costly,
 * `gatherMs` lets it wait up to that long for as long as more keep coming.
 */
export function grouped<In, Out>(
  run: (inputs: In[]) => Promise<Out[]>,
  largest = 512,
  gatherMs = 0,
): (input: In) => Promise<Out> {
  const waiting: Waiting<In, Out>[] = [];
  let running = false;

  async function runNext(): Promise<void> {
    const until = performance.now() + gatherMs;
    for (
      let seen = 0;
      gatherMs > 0 && seen < waiting.length && waiting.length < largest && performance.now() < until;
    ) {
      seen = waiting.length;
      await sleep(1);
    }
    const group = waiting.splice(0, largest);
    try {
      const outputs = await run(group.map(({ input }) => input));
      group.forEach(({ resolve }, index) => resolve(outputs[index] as Out));
    } catch (error) {
      // Those behind it would wait out the same failure, one group after another.
      for (const { reject } of [...group, ...waiting.splice(0)]) reject(error);
    }
    running = waiting.length > 0;
    if (running) setImmediate(() => void runNext());
  }

  return (input) =>
    new Promise((resolve, reject) => {
      waiting.push({ input, resolve, reject });
      if (running) return;
      running = true;
      setImmediate(() => void runNext());
    });
}
