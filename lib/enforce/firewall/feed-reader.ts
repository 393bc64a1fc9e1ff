import { z } from "zod";
import { parseNetwork } from "@/lib/address";
import { quoted } from "@/lib/text/excerpt";
import type { Block } from "./blocks";
import { askServer, detailOf } from "@/lib/runtime/ask-server";
import { ServerClock } from "./server-clock";

export type FeedSource = { url: string; key: string; site?: string; userAgent: string };

/** With `isWhole`, every block that there is. Without, what changed. */
export type Update = { isWhole: boolean; blocks: Block[] };

/** An answer that asking again will not change. */
export class Refusal extends Error {}

/** Under the minute after which proxies give up. */
const WAIT_SECONDS = 25;
const ANSWER_WITHIN_MS = (WAIT_SECONDS + 15) * 1000;

const pageShape = z.object({
  reset: z.boolean(),
  add: z.array(z.object({ range: z.string(), expiresAt: z.string().nullable() })),
  remove: z.array(z.string()),
  cursor: z.string(),
  more: z.boolean(),
});
type Page = z.infer<typeof pageShape>;

/** A client of `GET /api/v1/blocks` that keeps its place, through failures too. */
export class FeedReader {
  #cursor: string | undefined;
  /** The pages since a reset. Half a list must not replace a whole one. */
  #gathered: Block[] | undefined = [];
  readonly #clock: ServerClock;

  constructor(
    private readonly source: FeedSource,
    private readonly say: (text: string) => void,
  ) {
    this.#clock = new ServerClock(say);
  }

  /** The first is whole. With `wait`, the server holds a later one until it has something to tell. */
  async next({ wait = false, stop }: { wait?: boolean; stop?: AbortSignal } = {}): Promise<Update> {
    for (;;) {
      const page = await this.#fetch(wait && !this.#gathered, stop);
      this.#cursor = page.cursor;
      if (page.reset) this.#gathered = [];
      const blocks = this.#gathered ?? [];
      for (const range of page.remove) this.#read(range, 0, blocks);
      for (const { range, expiresAt } of page.add)
        this.#read(range, expiresAt === null ? Infinity : Date.parse(expiresAt) + this.#clock.offset, blocks);
      const isWhole = this.#gathered !== undefined;
      if (isWhole && page.more) continue;
      this.#gathered = undefined;
      return { isWhole, blocks };
    }
  }

  #read(range: string, endsAt: number, into: Block[]): void {
    const network = parseNetwork(range);
    if (network && !Number.isNaN(endsAt)) into.push({ network, endsAt });
    else this.say(`warning: skipped ${quoted(range)}, whose ${network ? "end" : "range"} cannot be read.`);
  }

  async #fetch(wait: boolean, stop: AbortSignal | undefined): Promise<Page> {
    const { url, key, site, userAgent } = this.source;
    const query = new URLSearchParams({
      ...(site !== undefined && { site }),
      ...(this.#cursor !== undefined && { since: this.#cursor }),
      ...(wait && { wait: String(WAIT_SECONDS) }),
    });
    // Not AbortSignal.any, which on Node 20 leaves something on `stop` for each request.
    const request = new AbortController();
    const giveUp = (): void => request.abort(new Error("no answer in time"));
    const timer = setTimeout(giveUp, ANSWER_WITHIN_MS);
    stop?.addEventListener("abort", giveUp);
    try {
      stop?.throwIfAborted();
      const sentAt = Date.now();
      const headers = { authorization: `Bearer ${key}`, "user-agent": userAgent };
      const { status, date, body } = await askServer(
        `${url}/api/v1/blocks?${query.toString()}`,
        headers,
        request.signal,
      );
      if (status === 200) this.#clock.compare(date, sentAt);
      return pageIn(url, status, body);
    } finally {
      clearTimeout(timer);
      stop?.removeEventListener("abort", giveUp);
    }
  }
}

function pageIn(url: string, status: number, text: string): Page {
  if (status >= 500 || status === 408 || status === 429) throw new Error(`it answered ${status}`);
  let body: { message?: unknown } | null = null;
  try {
    body = JSON.parse(text) as typeof body;
  } catch {
    // Told below, like any other answer that is not Doorward's.
  }
  const page = pageShape.safeParse(body);
  if (status === 200 && page.success) return page.data;
  const advice =
    status === 401 || status === 403
      ? "DOORWARD_KEY must be a key that may read this site's blocks, such as one with the role firewall."
      : "Check DOORWARD_URL and --site.";
  throw new Refusal(`${url} answered ${status}${detailOf(body)} ${advice}`);
}
