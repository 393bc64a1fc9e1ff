import { AsyncLocalStorage } from "node:async_hooks";
import type { PolicyEvent, Verdict } from "../policy/index.ts";
import { testHooks, type TestHooks } from "../policy/test-hooks.ts";

type Trial = Partial<TestHooks>;

// Per asynchronous call, so that tests running at once do not see each other.
const trials = new AsyncLocalStorage<readonly Trial[]>();
let running = 0;

const hooks: TestHooks = {
  force(policy: string, rule: string, isRule: boolean): Verdict | undefined {
    for (const trial of trials.getStore() ?? []) {
      const verdict = trial.force?.(policy, rule, isRule);
      if (verdict !== undefined) return verdict;
    }
    return undefined;
  },
  observe(event: PolicyEvent): void {
    for (const trial of trials.getStore() ?? []) trial.observe?.(event);
  },
};

/** Runs `work` with every authorizer that it uses reporting to `trial`. An inner trial goes first. */
export async function during<Result>(
  trial: Trial,
  work: () => Result | PromiseLike<Result>,
): Promise<Result> {
  running++;
  testHooks.current = hooks;
  try {
    return await trials.run([trial, ...(trials.getStore() ?? [])], async () => await work());
  } finally {
    if (--running === 0) testHooks.current = undefined;
  }
}
