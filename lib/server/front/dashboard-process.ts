import type { ChildProcess } from "node:child_process";
import type { Duplex } from "node:stream";
import { settings } from "@/lib/config/settings";
import { driverSlot } from "@/lib/db";
import { messageOf } from "@/lib/errors";
import { attemptsWaiting } from "@/lib/spam/attempts/store-health";
import { toFailure } from "../channel/failures";
import { type Arrival, BEAT_MS, type ToDashboard, type ToFront } from "../channel/messages";
import { Tunnels } from "../channel/tunnels";
import { answerCall } from "./calls";
import { spawnDashboard } from "./spawn-dashboard";
import { starvedMs } from "./starvation";

const HANGS_MS = 10_000;
const STARTS_MS = 120_000;
const CHECKED_MS = BEAT_MS / 2;
/** Ctrl-C and systemd signal both processes. This leaves the front's own signal the time to arrive. */
const OWN_SIGNAL_MS = 500;

/** The front's end of one run of the dashboard's process. */
export class DashboardProcess {
  /** Says, once it has ended, what became of it: "hung", "ended with code 1". */
  readonly ended: Promise<string>;
  /** False if it ended first. */
  readonly started: Promise<boolean>;
  serving = false;
  readonly #child: ChildProcess;
  readonly #tunnels = new Tunnels((message) => this.send(message));
  #lastTunnel = 0;
  #onReady = (): void => undefined;
  #returnTurn: (() => void) | undefined;
  /** Counted in the front's own ticks, so that a machine that was suspended is not taken for a child that hangs. */
  #silentMs = 0;
  #starvedBefore: number | undefined;
  #killedBecause: string | undefined;
  #gone = false;

  constructor(
    private readonly dev: boolean,
    private readonly isStopping: () => boolean,
  ) {
    const child = (this.#child = spawnDashboard(dev).on("message", (message: ToFront) =>
      this.#receive(message),
    ));
    const watchdog = setInterval(() => this.#checkPulse(), CHECKED_MS);
    this.ended = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(`could not be started (${messageOf(error)})`));
      child.on("exit", (code, signal) =>
        resolve(this.#killedBecause ?? (signal ? `was ended by ${signal}` : `ended with code ${code}`)),
      );
    }).finally(() => {
      clearInterval(watchdog);
      this.#gone = true;
      this.serving = false;
      this.#returnTurn?.();
      this.#tunnels.closeAll();
    });
    this.started = new Promise((resolve) => {
      this.#onReady = () => resolve((this.serving = !this.#gone));
      void this.ended.then(() => resolve(false));
    });
  }

  /** A message to a process that has gone is dropped: its end is dealt with once, above. */
  send(message: ToDashboard): void {
    if (this.#child.connected) this.#child.send(message, () => undefined);
  }

  connect(arrival: Arrival): Duplex {
    const id = ++this.#lastTunnel;
    this.send({ type: "open", id, arrival });
    return this.#tunnels.open(id);
  }

  kill(because: string): void {
    this.#killedBecause ??= because;
    this.#child.kill("SIGKILL");
  }

  #receive(message: ToFront): void {
    this.#silentMs = 0;
    this.#starvedBefore = undefined;
    switch (message.type) {
      case "bytes":
      case "more":
        return this.#tunnels.receive(message);
      case "call":
        return void this.#answer(message.id, answerCall(message.name, message.args));
      case "borrow turn":
        return void driverSlot.get().writes.run(() => this.#lendTurn(message.id));
      case "return turn":
        return this.#returnTurn?.();
      case "ready":
        return this.#onReady();
      case "signalled":
        return void setTimeout(() => this.isStopping() || this.kill("was told to stop"), OWN_SIGNAL_MS);
    }
  }

  async #answer(id: number, answering: Promise<unknown>): Promise<void> {
    try {
      this.send({ type: "answer", id, result: await answering });
    } catch (error) {
      this.send({ type: "answer", id, failure: toFailure(error) });
    }
  }

  async #lendTurn(id: number): Promise<void> {
    if (this.#gone) return;
    this.send({ type: "answer", id });
    await new Promise<void>((resolve) => (this.#returnTurn = resolve));
    this.#returnTurn = undefined;
  }

  /** Only its death frees the write lock of a frozen process, and that must come before an attempt's deadline. */
  #checkPulse(): void {
    this.#silentMs += CHECKED_MS;
    // Compiling a page, or a debugger, may stop it for any time.
    if (this.dev) return;
    const { deadline } = settings();
    // The front's own chores can wait. On a busy machine they would otherwise end one child after another.
    const holdsUpTheGate =
      this.#returnTurn !== undefined && driverSlot.get().writes.waiting > 0 && attemptsWaiting() > 0;
    if (holdsUpTheGate && this.#silentMs >= Math.max(1000, deadline * 0.7))
      this.kill("hung in a transaction");
    else if (this.#ownSilenceMs() >= Math.max(this.serving ? HANGS_MS : STARTS_MS, deadline))
      this.kill("hung");
  }

  /** Less the time that a busy machine gave it no processor: a new child would only wait longer. */
  #ownSilenceMs(): number {
    if (this.#silentMs < 1000) return 0;
    const starved = starvedMs(this.#child.pid);
    this.#starvedBefore ??= starved;
    return this.#silentMs - (starved - this.#starvedBefore);
  }
}
