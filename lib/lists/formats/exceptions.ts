import {
  blocksBetween,
  coveringNetworks,
  formatNetwork,
  fullPrefix,
  type Network,
  rangeKey,
} from "@/lib/address";
import { InputError } from "@/lib/errors";
import { Spared } from "./spared";
import { type Draft, Exception, type Outcome, Skip } from "./types";

/** Of exceptions, and of the ranges that a later one may fall in. */
const MOST_KEPT = 200_000;
/** How many of the first outcomes wait for exceptions further down. */
const MOST_HELD = 5000;
/** Few enough that their blocks are counted before too many have been worked out. */
const AT_ONCE = 500;
const ADVICE = "Make that an allow rule, and remove its line.";

/**
 * Skips each entry that holds someone whom the same file lets in: a report has no exceptions, so it would block
 * them. Where the first rule that matches wins, only an exception above the entry counts.
 */
export async function* mindExceptions(
  batches: AsyncIterable<Outcome[]>,
  firstMatchWins: boolean,
): AsyncGenerator<Outcome[]> {
  const spared = new Spared();
  const passed = new Set<string>();
  const judged = (outcome: Outcome): Outcome => {
    if (outcome instanceof Skip) return outcome;
    const isRange = outcome.last !== undefined || outcome.network.prefix < fullPrefix(outcome.network.family);
    if (spared.size === 0 && (!isRange || firstMatchWins || passed.size >= MOST_KEPT)) return outcome;
    const blocks = blocksOf(outcome);
    for (const block of blocks) {
      const inside = spared.inside(block, firstMatchWins ? outcome.line : Infinity);
      if (inside)
        return new Skip(
          outcome.line,
          `It holds ${formatNetwork(inside.network)}, which line ${inside.line} lets in. ${ADVICE}`,
        );
    }
    if (isRange && !firstMatchWins && passed.size < MOST_KEPT)
      for (const block of blocks) passed.add(rangeKey(block));
    return outcome;
  };

  function* inSlices(outcomes: Outcome[]): Generator<Outcome[]> {
    for (let at = 0; at < outcomes.length; at += AT_ONCE) yield outcomes.slice(at, at + AT_ONCE).map(judged);
  }

  let held: Outcome[] = [];
  let seen = 0;
  let exceptions = 0;
  for await (const outcomes of batches) {
    for (const outcome of outcomes) {
      held.push(outcome);
      if (!(outcome instanceof Exception)) continue;
      for (const block of blocksOf(outcome.spared)) {
        if (passed.size >= MOST_KEPT || ++exceptions > MOST_KEPT)
          throw refusal(outcome, "in a file too large to check it against");
        if (passed.size > 0 && coveringNetworks(block).some((range) => passed.has(rangeKey(range))))
          throw refusal(outcome, "to a range far above it");
        spared.add(block, outcome.line);
      }
    }
    seen += outcomes.length;
    if (seen < MOST_HELD && !firstMatchWins) continue;
    yield* inSlices(held);
    held = [];
  }
  yield* inSlices(held);
}

export function blocksOf({ network, last }: Draft): Network[] {
  return last === undefined ? [network] : blocksBetween(network, last);
}

function refusal({ line }: Exception, where: string): InputError {
  return new InputError("file", `Line ${line} makes an exception ${where}. ${ADVICE}`);
}
