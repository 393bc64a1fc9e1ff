//   await withVerdicts({ "post.update": deny("archived") }, () => updatePostAction({ id: 1 }));

import { PolicyError, type Verdict } from "../policy/index.ts";
import { during } from "./trial.ts";

/** Forces the answer of rules, ahead of their pre-checks, for as long as `work` runs. */
export async function withVerdicts<Result>(
  verdicts: Readonly<Record<string, Verdict>>,
  work: () => Result | PromiseLike<Result>,
): Promise<Result> {
  if (process.env.NODE_ENV !== "test") throw new PolicyError('withVerdicts() needs NODE_ENV to be "test".');
  const unused = new Set(Object.keys(verdicts));
  const force = (policy: string, rule: string): Verdict | undefined => {
    unused.delete(`${policy}.${rule}`);
    return verdicts[`${policy}.${rule}`];
  };
  const result = await during({ force }, work);
  // Otherwise a misspelt name would leave the test passing for the wrong reason.
  if (unused.size === 0) return result;
  throw new PolicyError(
    `Forced but never run: ${[...unused].join(", ")}. Use the rule's own name, and an authorizer that has not answered it yet.`,
  );
}
