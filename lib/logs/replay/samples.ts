import { keptFields } from "@/lib/events";
import { excerpt } from "@/lib/text/excerpt";

export const SAMPLES_EACH = 3;
const MOST_CLIENTS = 20_000;

/** A few lines of each client that comes near the limit. When there are too many, the quieter half gives way. */
export class Samples {
  readonly #lines = new Map<number, string[]>();

  constructor(private readonly countOf: (client: number) => number) {}

  of(client: number): string[] {
    return this.#lines.get(client) ?? [];
  }

  add(client: number, line = ""): void {
    const lines = this.of(client);
    if (lines.length === SAMPLES_EACH) return;
    // A copy, since a slice would keep its whole chunk of the log in memory.
    this.#lines.set(client, [...lines, Buffer.from(excerpt(keptFields({ line }).line!, 300)).toString()]);
    if (this.#lines.size <= MOST_CLIENTS) return;
    const busiestFirst = [...this.#lines.keys()].sort((a, b) => this.countOf(b) - this.countOf(a));
    for (const quiet of busiestFirst.slice(MOST_CLIENTS / 2)) this.#lines.delete(quiet);
  }
}
