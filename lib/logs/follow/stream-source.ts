import type { Readable } from "node:stream";
import { LONGEST_LINE } from "@/lib/text/lines";
import { withoutEnding } from "../log-lines";
import type { Lines, Source } from "./source";

/** A pipe. It is read no faster than the server takes the events, so its writer is the buffer. */
export class StreamSource implements Source {
  hasEnded = false;
  #rest = "";
  #failure: Error | undefined;

  constructor(private readonly stream: Readable) {
    stream.setEncoding("utf8").on("error", (error) => (this.#failure = error));
  }

  next(): Lines | null {
    if (this.#failure) throw this.#failure;
    const text = this.stream.read() as string | null;
    if (text === null && (this.hasEnded || !this.stream.readableEnded)) return null;
    this.hasEnded = text === null;
    const lines = (this.#rest + (text ?? "\n")).split("\n");
    this.#rest = lines.pop()!.slice(0, LONGEST_LINE + 1);
    return { log: "-", lines: lines.map((line) => withoutEnding(line)) };
  }

  place(): null {
    return null;
  }

  close(): void {
    this.stream.destroy();
  }
}
