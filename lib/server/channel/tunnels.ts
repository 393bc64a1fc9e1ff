import { Duplex } from "node:stream";
import type { TunnelMessage } from "./messages";

type Send = (message: TunnelMessage) => void;

/**
 * One end of a connection between the processes, which `node:http` takes for a socket. A write waits until the other
 * end wants more, so a slow reader or a frozen process holds one chunk in memory and not the whole upload.
 */
class Tunnel extends Duplex {
  #written: (() => void) | undefined;
  #owesMore = false;
  #otherEndClosed = false;

  constructor(
    private readonly id: number,
    private readonly send: Send,
  ) {
    super({ allowHalfOpen: false });
  }

  receive(message: TunnelMessage): void {
    if (message.type === "more") return this.#finishWrite();
    if (message.bytes === null) {
      this.#otherEndClosed = true;
      this.#finishWrite();
    }
    this.#owesMore = message.bytes !== null;
    if (this.push(message.bytes)) this._read();
  }

  // The WebSocket of `npm run dev` calls these two on what it takes for a TCP socket.
  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  override _read(): void {
    if (this.#owesMore) this.send({ type: "more", id: this.id });
    this.#owesMore = false;
  }

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    const bytes = Buffer.concat(chunks.map(({ chunk }) => chunk));
    if (this.#otherEndClosed || bytes.length === 0) return done();
    this.#written = done;
    this.send({ type: "bytes", id: this.id, bytes });
  }

  override _final(done: () => void): void {
    done();
    this.destroy();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.#otherEndClosed) this.send({ type: "bytes", id: this.id, bytes: null });
    done(error);
  }

  #finishWrite(): void {
    const written = this.#written;
    this.#written = undefined;
    written?.();
  }
}

/** The tunnels of one process, one for each request under way. */
export class Tunnels {
  readonly #open = new Map<number, Tunnel>();

  constructor(private readonly send: Send) {}

  open(id: number): Duplex {
    const tunnel = new Tunnel(id, this.send);
    this.#open.set(id, tunnel);
    return tunnel.once("close", () => this.#open.delete(id));
  }

  receive(message: TunnelMessage): void {
    this.#open.get(message.id)?.receive(message);
  }

  /** For when the other process has gone. What it had sent can still be read. */
  closeAll(): void {
    for (const [id, tunnel] of this.#open) tunnel.receive({ type: "bytes", id, bytes: null });
  }
}
