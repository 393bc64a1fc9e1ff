import { setTimeout as sleep } from "node:timers/promises";
import { formatNetwork } from "@/lib/address";
import { messageOf } from "@/lib/errors";
import { type Block, Blocks } from "./blocks";
import { FeedReader, type FeedSource, Refusal, type Update } from "./feed-reader";
import { formatPorts, type Ports } from "./ports";
import { loadScript, TABLE } from "./scripts";
import { Surroundings } from "./surroundings";
import { Table } from "./table";

const MEND_EVERY_MS = 1000;
const FIND_SERVER_EVERY_MS = 60_000;
const RETRY_MS = 500;
const RETRY_REFUSED_MS = 10_000;
/** Keeps a server that does not hold requests from being asked without a pause. */
const IDLE_MS = 100;

/** Keeps the kernel's table in step with the server's blocks. */
export class Agent {
  readonly #feed: FeedReader;
  readonly #surroundings: Surroundings;
  readonly #table: Table;

  constructor(
    private readonly source: FeedSource,
    private readonly ports: Ports,
    private readonly say: (text: string) => void,
  ) {
    this.#feed = new FeedReader(source, say);
    this.#surroundings = new Surroundings(source.url, ports);
    this.#table = new Table(() => this.#surroundings.scope(), say);
  }

  /** The script that `run` would start with. */
  async preview(): Promise<string> {
    const { blocks } = await this.#first().catch((error) => {
      throw new Error(this.#describe(error));
    });
    return loadScript(this.#take(blocks), this.#surroundings.scope(), Date.now());
  }

  /** Runs until told to stop. Once the table is loaded no failure ends it, since it must be there to mend. */
  async run(stop: AbortSignal): Promise<void> {
    const first = await this.#persist(() => this.#first(stop), stop, { endsIfRefused: true });
    if (!first) return;
    const blocks = this.#take(first.blocks);
    await this.#table.start(blocks);
    this.#tellLoaded(blocks);
    await Promise.all([
      this.#follow(stop),
      every(MEND_EVERY_MS, stop, () => this.#table.mend()),
      every(FIND_SERVER_EVERY_MS, stop, async () => {
        // A name that stays lost is told of by the feed's requests.
        if (await this.#surroundings.findServer().catch(() => false)) await this.#table.replace();
      }),
    ]);
  }

  async #first(stop?: AbortSignal): Promise<Update> {
    await this.#surroundings.findServer();
    return this.#feed.next({ stop });
  }

  async #follow(stop: AbortSignal): Promise<void> {
    const ask = (isRetry: boolean): Promise<Update> => this.#feed.next({ wait: !isRetry, stop });
    for (let update; (update = await this.#persist(ask, stop));) {
      const blocks = this.#take(update.blocks);
      if (update.isWhole) {
        if (await this.#table.replace(blocks)) this.#tellLoaded(blocks);
      } else if (update.blocks.length === 0) await pause(IDLE_MS, stop);
      else if (await this.#table.change(blocks)) this.say(describeChange(update.blocks));
    }
  }

  /** Asks until there is an answer. Undefined if it was told to stop first. */
  async #persist(
    ask: (isRetry: boolean) => Promise<Update>,
    stop: AbortSignal,
    { endsIfRefused = false } = {},
  ): Promise<Update | undefined> {
    const told = new Set<string>();
    while (!stop.aborted) {
      try {
        const update = await ask(told.size > 0);
        if (told.size > 0) this.say("Doorward answers again.");
        return update;
      } catch (error) {
        if (stop.aborted) break;
        if (error instanceof Refusal && endsIfRefused) throw error;
        const problem = this.#describe(error);
        if (!told.has(problem)) this.say(`warning: ${problem} The rules stay as they are. Trying again.`);
        told.add(problem);
        await pause(error instanceof Refusal ? RETRY_REFUSED_MS : RETRY_MS, stop);
      }
    }
    return undefined;
  }

  #describe(error: unknown): string {
    if (error instanceof Refusal) return error.message;
    // A name with several addresses gives an error for each.
    const cause: unknown = error instanceof AggregateError ? error.errors[0] : (error as Error).cause;
    return `Cannot reach Doorward at ${this.source.url} (${messageOf(cause ?? error)}).`;
  }

  #take(blocks: Block[]): Blocks {
    for (const notice of this.#surroundings.notices(blocks)) this.say(notice);
    return new Blocks(blocks);
  }

  #tellLoaded(blocks: Blocks): void {
    const { only, except } = this.ports;
    const where = `${only ? `ports ${formatPorts(only)}` : "every port"}${except ? ` but ${formatPorts(except)}` : ""}`;
    const count = blocks.countAt(Date.now());
    this.say(`The table ${TABLE} holds ${count} ${count === 1 ? "block" : "blocks"}, on ${where}.`);
  }
}

function describeChange(blocks: Block[]): string {
  const sentence = (verb: string, some: Block[]): string[] => {
    const names = some.slice(0, 3).map(({ network }) => formatNetwork(network));
    const more = some.length > names.length ? ` and ${some.length - names.length} more` : "";
    return some.length > 0 ? [`${verb} ${names.join(", ")}${more}.`] : [];
  };
  const lifted = blocks.filter(({ endsAt }) => endsAt === 0);
  const added = blocks.filter(({ endsAt }) => endsAt !== 0);
  return [...sentence("Blocked", added), ...sentence("Lifted", lifted)].join(" ");
}

async function every(ms: number, stop: AbortSignal, work: () => Promise<unknown>): Promise<void> {
  for (await pause(ms, stop); !stop.aborted; await pause(ms, stop)) await work();
}

function pause(ms: number, stop: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal: stop }).catch(() => undefined);
}
