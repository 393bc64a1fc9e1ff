import { didYouMean } from "./did-you-mean.ts";
import { PolicyError } from "./errors.ts";
import { isObject } from "./plain-object.ts";

/** An ignored option, such as a misspelt `except`, would leave a check other than its author believes. */
export function refuseUnknownOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (!isObject(options) || Array.isArray(options)) {
    throw new PolicyError(
      `${owner} takes ${known.length === 0 ? "no options" : "its options as an object"}.`,
    );
  }
  for (const name in options) {
    if (known.includes(name)) continue;
    const hint = didYouMean(name, known) || ` It takes ${known.join(", ") || "none"}.`;
    throw new PolicyError(`${owner} has no option "${name}".${hint}`);
  }
}
