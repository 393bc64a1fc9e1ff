import { messageOf } from "@/lib/errors";
import { Blocks } from "./blocks";
import { nft, runScript } from "./nft";
import { changeScript, loadScript, probeScript, REMOVE_SCRIPT, type Scope, TABLE } from "./scripts";
import { SpotCheck } from "./spot-check";

const OUR_TABLE = new RegExp(`^table ${TABLE} \\{.*?^\\}`, "ms");

/** Throws if this process could not change the firewall. */
export function requireNft(): Promise<void> {
  return runScript(`table ${TABLE}\n`, { checkOnly: true });
}

/** Whether there was a table. */
export async function removeTable(): Promise<boolean> {
  const existed = (await readOutline()) !== undefined;
  await runScript(REMOVE_SCRIPT);
  return existed;
}

/**
 * The table less its elements. The handles in it differ once it is made anew, as from a saved ruleset.
 * Asked for one table, nft 1.0 would fetch every element first.
 */
async function readOutline(): Promise<string | undefined> {
  const listing = await nft(["--terse", "--stateless", "--handle", "list", "ruleset", "inet"]);
  return OUR_TABLE.exec(listing)?.[0].replace(/# count \d+/g, "");
}

/** Doorward's table in the kernel, and what it should hold. Calls take turns. */
export class Table {
  #held = new Blocks();
  /** As it was written. Undefined while the kernel may be behind. */
  #outline: string | undefined;
  #problem: string | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  readonly #spotCheck = new SpotCheck();

  constructor(
    private readonly scope: () => Scope,
    private readonly say: (text: string) => void,
  ) {}

  /** Throws if the kernel refuses. */
  async start(blocks: Blocks): Promise<void> {
    this.#held = blocks;
    await this.#load();
  }

  /** This and the next two tell whether the kernel is in step. If it is not, `mend` tries again. */
  replace(blocks?: Blocks): Promise<boolean> {
    return this.#inTurn(async () => {
      this.#held = blocks ?? this.#held;
      await this.#load();
    });
  }

  change(change: Blocks): Promise<boolean> {
    return this.#inTurn(async () => {
      const addsRules = [...change.sets.keys()].some((name) => !this.#held.sets.has(name));
      // A new outline is taken on trust, so the old one must be sound.
      const isSound = addsRules ? await this.#hasOutline() : this.#outline !== undefined;
      const script = changeScript(this.#held, change, Date.now());
      this.#held.apply(change);
      if (!isSound) return this.#putBack();
      try {
        await runScript(script);
      } catch (error) {
        if (!(await this.#hasOutline())) return this.#putBack();
        this.say(`warning: a change was refused, so the whole table is loaded again. ${messageOf(error)}`);
        return this.#load();
      }
      if (addsRules) await this.#noteOutline();
    });
  }

  mend(): Promise<boolean> {
    return this.#inTurn(async () => {
      if (!(await this.#hasOutline()) || !(await this.#hasElements())) await this.#putBack();
    });
  }

  async #hasOutline(): Promise<boolean> {
    return this.#outline !== undefined && this.#outline === (await readOutline());
  }

  #hasElements(): Promise<boolean> {
    const sets = [...this.#held.sets.values()];
    const probes = sets.map((set) => probeScript(set, this.#spotCheck.next(set, Date.now())));
    return runScript(probes.join(""), { checkOnly: true }).then(
      () => true,
      () => false,
    );
  }

  async #putBack(): Promise<void> {
    await this.#load();
    if (!this.#problem) this.say(`warning: something else changed the table ${TABLE}. It has been put back.`);
  }

  async #load(): Promise<void> {
    this.#outline = undefined;
    await runScript(loadScript(this.#held, this.scope(), Date.now()));
    await this.#noteOutline();
  }

  /** Not if it was flushed in the moment since it was written. */
  async #noteOutline(): Promise<void> {
    const outline = await readOutline();
    const rules = ["jump blocked", ...[...this.#held.sets.keys()].map((name) => `@${name} `)];
    this.#outline = rules.every((rule) => outline?.includes(rule)) ? outline : undefined;
  }

  #inTurn(work: () => Promise<void>): Promise<boolean> {
    const done = this.#turn.then(work).then(
      () => this.#tell(undefined),
      (error) => this.#tell(messageOf(error)),
    );
    this.#turn = done;
    return done;
  }

  #tell(problem: string | undefined): boolean {
    if (problem) this.#outline = undefined;
    if (problem && !this.#problem) this.say(`warning: the firewall is not up to date. ${problem}`);
    if (!problem && this.#problem) this.say("The firewall is up to date again.");
    this.#problem = problem;
    return !problem;
  }
}
