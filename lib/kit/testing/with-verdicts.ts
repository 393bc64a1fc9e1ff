//   await withVerdicts({ "post.update": deny("archived") }, () => updatePostAction({ id: 1 }));
//   await withVerdicts(allow(), () => updatePostAction({ id: 1 }));

import { unwrap } from "../policy/conditions/condition.ts";
import { PolicyError, type Verdict } from "../policy/index.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import { isPlainObject } from "../policy/plain-object.ts";
import { during } from "./trial.ts";

const EVERY_RULE = "every rule";

/** Forces the answer of the named rules, or of every rule, ahead of their pre-checks, for as long as `work` runs. */
export async function withVerdicts<Result>(
  verdicts: Verdict | Readonly<Record<string, Verdict>>,
  work: () => Result | PromiseLike<Result>,
  options?: never,
): Promise<Result> {
  if (process.env.NODE_ENV !== "test") throw new PolicyError('withVerdicts() needs NODE_ENV to be "test".');
  refuseUnknownOptions("withVerdicts()", options, []);
  const forced = new Map(Object.entries(isPlainObject(verdicts) ? verdicts : { [EVERY_RULE]: verdicts }));
  for (const [name, verdict] of forced) unwrap(verdict, `The verdict for ${name}`);
  const unused = new Set(forced.keys());
  const force = (policy: string, rule: string, isRule: boolean): Verdict | undefined => {
    const name = isRule && forced.has(EVERY_RULE) ? EVERY_RULE : `${policy}.${rule}`;
    unused.delete(name);
    return forced.get(name);
  };
  const result = await during({ force }, work);
  // Otherwise a misspelt name would leave the test passing for the wrong reason.
  if (unused.size === 0) return result;
  throw new PolicyError(
    `Forced but never run: ${[...unused].join(", ")}. Use the rule's own name, and an authorizer that has not answered it yet.`,
  );
}
