import { setTimeout as sleep } from "node:timers/promises";
import { UnavailableError } from "@/lib/errors";
import { MINUTE, SECOND } from "@/lib/runtime/job";
import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import type { Start } from "../channel/messages";
import { DashboardProcess } from "./dashboard-process";

const STOP_MS = 5 * SECOND;
const ADVICE = "The log has the cause. If it ran out of memory, give Doorward more.";

export const DASHBOARD_IS_DOWN =
  "The dashboard does not answer and is being restarted. The gate still works.";

/** Keeps the dashboard's process running. */
export class Supervisor {
  #process: DashboardProcess;
  readonly #first: DashboardProcess;
  #stopping = false;

  /** The process loads its code at once, and waits for `start`. */
  constructor(readonly dev: boolean) {
    this.#first = this.#process = this.#spawn();
  }

  /** Null during a restart. A request that comes before the first start waits for it. */
  async serving(): Promise<DashboardProcess | null> {
    await this.#first.started;
    return this.#process.serving ? this.#process : null;
  }

  /** Resolves once pages are served. A dashboard that cannot start even once is a broken installation. */
  async start(start: Start): Promise<void> {
    this.#process.send(start);
    if (!(await this.#process.started))
      throw new UnavailableError(`The dashboard's process ${await this.#process.ended} before it was ready.`);
    void this.#keepRunning(start);
  }

  /** From here on the process is not restarted, but it serves until `stop`. */
  prepareToStop(): void {
    this.#stopping = true;
    if (this.#process.serving) this.#process.send({ type: "stopping" });
  }

  async stop(): Promise<void> {
    if (this.#process.serving) this.#process.send({ type: "stop" });
    const timer = setTimeout(() => this.#process.kill("did not stop"), this.#process.serving ? STOP_MS : 0);
    await this.#process.ended;
    clearTimeout(timer);
  }

  #spawn(): DashboardProcess {
    return new DashboardProcess(this.dev, () => this.#stopping);
  }

  async #keepRunning(start: Start): Promise<void> {
    for (let failedStarts = 0; ;) {
      const fate = await this.#process.ended;
      if (this.#stopping) return;
      raiseWarning({ part: "dashboard", message: DASHBOARD_IS_DOWN, advice: ADVICE });
      // This one outlasts the restart, or nobody would ever see it on the dashboard.
      raiseWarning({
        part: "restarts",
        message: `The dashboard's process ${fate}, and was started again. An upload under way was lost.`,
        advice: ADVICE,
        lapsesMs: 60 * MINUTE,
      });
      // One that cannot start must not keep a processor busy with trying.
      await sleep(Math.min(250 * 2 ** failedStarts, 15 * SECOND));
      if (this.#stopping) return;
      this.#process = this.#spawn();
      this.#process.send(start);
      failedStarts = (await this.#process.started) ? 0 : failedStarts + 1;
      if (failedStarts === 0) clearWarning("dashboard");
    }
  }
}
