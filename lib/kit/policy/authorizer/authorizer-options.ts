import { PolicyError } from "../errors.ts";
import { refuseUnknownOptions } from "../options.ts";
import { isPlainObject } from "../plain-object.ts";
import type { AuthorizerOptions } from "./authorizer-types.ts";
import { both } from "./events.ts";

const OPTIONS = Object.keys({
  namespace: true,
  strict: true,
  policy: true,
  probe: true,
  defaultPolicy: true,
  messages: true,
  locale: true,
  nestedMessages: true,
  store: true,
  onEvent: true,
  onFirstUse: true,
} satisfies Record<keyof AuthorizerOptions, true>);

export function checkOptions(options: AuthorizerOptions): void {
  refuseUnknownOptions("createAuthorizer()", options, OPTIONS);
}

/** Listeners add up, and any other option replaces. */
export function mergeOptions(options: AuthorizerOptions, changes: AuthorizerOptions): AuthorizerOptions {
  refuseUnknownOptions("with()", changes, [...OPTIONS, "context"]);
  const onEvent = both(options.onEvent, changes.onEvent);
  return { ...options, ...changes, onEvent, onFirstUse: both(options.onFirstUse, changes.onFirstUse) };
}

/** Answers depend on where deferrals look up names, and an evaluator keeps the store and listener that it began with. */
export function shareAnswers(one: AuthorizerOptions, other: AuthorizerOptions): boolean {
  return (["namespace", "strict", "store", "onFirstUse"] as const).every((name) => one[name] === other[name]);
}

/** Action Policy takes `context:` and `with:` after the record. An array's index, as from `filter`, is no option. */
export function refuseOptionsOfCheck(rule: string, extra: unknown): void {
  if (!isPlainObject(extra)) return;
  throw new PolicyError(`A check of "${rule}" takes no options. Give them to auth.with() first.`);
}
