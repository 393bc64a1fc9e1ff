import type { Duplex } from "node:stream";
import { stoppingSlot } from "@/lib/runtime/stopping";
import { fromFailure } from "../channel/failures";
import { type Arrival, BEAT_MS, type Start, type ToDashboard, type ToFront } from "../channel/messages";
import { Tunnels } from "../channel/tunnels";

/** The dashboard's end of the channel. */
export class LineToFront {
  readonly started: Promise<Start>;
  readonly stopped: Promise<void>;
  onConnection: ((tunnel: Duplex, arrival: Arrival) => void) | undefined;
  readonly #tunnels = new Tunnels((message) => this.send(message));
  readonly #asked = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  #lastAsked = 0;
  #onStart: ((start: Start) => void) | undefined;
  #onStop: (() => void) | undefined;

  constructor() {
    this.started = new Promise((resolve) => (this.#onStart = resolve));
    this.stopped = new Promise((resolve) => (this.#onStop = resolve));
    process.on("message", (message: ToDashboard) => this.#receive(message));
    // The front has gone. A plain exit would wait for a thread that is in a long query.
    process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
    if (!process.connected) process.exit(1);
    // The front decides when this process ends, after the requests under way.
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => this.send({ type: "signalled" }));
    setInterval(() => this.send({ type: "beat" }), BEAT_MS);
  }

  send(message: ToFront): void {
    process.send?.(message, undefined, undefined, () => undefined);
  }

  call(name: string, args: unknown[]): Promise<unknown> {
    return this.#ask((id) => ({ type: "call", id, name, args }));
  }

  /** Runs a write in a turn of the front's, which thereby knows whom its own writes wait for. */
  async inTurn<T>(job: () => T | Promise<T>): Promise<T> {
    await this.#ask((id) => ({ type: "borrow turn", id }));
    try {
      return await job();
    } finally {
      this.send({ type: "return turn" });
    }
  }

  #ask(question: (id: number) => ToFront): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastAsked;
      this.send(question(id));
      this.#asked.set(id, { resolve, reject });
    });
  }

  #receive(message: ToDashboard): void {
    switch (message.type) {
      case "bytes":
      case "more":
        return this.#tunnels.receive(message);
      case "open":
        return this.onConnection?.(this.#tunnels.open(message.id), message.arrival);
      case "start":
        return this.#onStart?.(message);
      case "stopping":
        return stoppingSlot.set(true);
      case "stop":
        return this.#onStop?.();
      case "answer": {
        const asked = this.#asked.get(message.id);
        this.#asked.delete(message.id);
        return message.failure ? asked?.reject(fromFailure(message.failure)) : asked?.resolve(message.result);
      }
    }
  }
}
