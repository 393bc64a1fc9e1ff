import { CycleError } from "../errors.ts";
import { identify } from "./record-results.ts";

const MOST_CHANGES = 32;

/** How an evaluator's context differs from its authorizer's, through `allowedTo(…, { context })`. */
export interface Variant<Evaluator> {
  changes: object;
  depth: number;
  /** Shared by all variants, so that equal changes meet one evaluator, and a circle is seen as one. */
  known: Map<string | object, Evaluator>;
}

export function evaluatorFor<Evaluator>(
  from: Variant<Evaluator>,
  context: object,
  rule: string,
  create: (variant: Variant<Evaluator>) => Evaluator,
): Evaluator {
  // Changes that cannot be compared, or that never repeat, would otherwise go on for ever.
  if (from.depth === MOST_CHANGES) throw new CycleError([rule, `${MOST_CHANGES} other contexts`, rule]);
  const changes = from.depth === 0 ? context : { ...from.changes, ...context };
  const key = identify(changes);
  if (!from.known.has(key))
    from.known.set(key, create({ changes, depth: from.depth + 1, known: from.known }));
  return from.known.get(key)!;
}
