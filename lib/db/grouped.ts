interface Waiting<In, Out> {
  input: In;
  resolve: (output: Out) => void;
  reject: (error: unknown) => void;
}

/** Gathers the calls that arrive together into one call of `run`, which answers them in order. */
export function grouped<In, Out>(
  run: (inputs: In[]) => Promise<Out[]>,
  largest = 512,
): (input: In) => Promise<Out> {
  const waiting: Waiting<In, Out>[] = [];
  let running = false;

  async function runNext(): Promise<void> {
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
