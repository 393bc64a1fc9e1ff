import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "@/lib/runtime/job";
import { log } from "@/lib/runtime/log";
import type { Close } from "./open-core";

/** Runs each job now and then again after each pause. One that fails is logged once, and tried again. */
export function schedule(jobs: Job[]): Close {
  const stopping = new AbortController();
  const loops = jobs.map((job) => repeat(job, AbortSignal.any([stopping.signal])));
  return async () => {
    stopping.abort();
    await Promise.all(loops);
  };
}

async function repeat({ name, everyMs, run }: Job, signal: AbortSignal): Promise<void> {
  let failing = false;
  while (!signal.aborted) {
    try {
      await run(signal);
      failing = false;
    } catch (error) {
      if (!failing) log().error({ err: error, job: name }, "A background job failed");
      failing = true;
    }
    await sleep(everyMs, undefined, { signal }).catch(() => undefined);
  }
}
