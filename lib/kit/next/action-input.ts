// React calls an action with what was bound to it, then the state of `useActionState` if it is used, then the input.

import { isPlainObject } from "../policy/plain-object.ts";
import { invalidInput } from "./failure.ts";
import { fromEntries, type RawInput } from "./input.ts";

export function actionInput(given: readonly unknown[]): RawInput {
  const last = given.at(-1);
  const isForm = last instanceof FormData;
  const sent = isForm ? fromEntries(last) : last;
  const bound = boundValues(given.slice(0, -1));
  if (bound === undefined || !(sent === undefined || isPlainObject(sent))) {
    return { value: sent, isFormField: () => isForm };
  }
  return { value: { ...sent, ...bound }, isFormField: (name) => isForm && !Object.hasOwn(bound, name) };
}

/** The first to be bound wins. */
function boundValues(leading: readonly unknown[]): object | undefined {
  const bound = isState(leading.at(-1)) ? leading.slice(0, -1) : leading;
  if (bound.length === 0) return undefined;
  if (!bound.every(isPlainObject)) throw invalidInput("Bind values by name, as in bind(null, { id }).");
  return bound.reduce((earlier, later) => ({ ...later, ...earlier }));
}

/** Nothing but its shape tells a state from a bound value: it is a result, or no object at all. */
function isState(value: unknown): boolean {
  return !isPlainObject(value) || typeof value.ok === "boolean";
}
