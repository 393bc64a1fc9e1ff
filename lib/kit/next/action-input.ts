// React calls an action with what was bound to it, then the state of `useActionState` if it is used, then the input.
// Nothing but its shape tells a state from a bound value, so an object just before the input may be either.

import { isPlainObject, type PlainObject } from "../policy/plain-object.ts";
import { invalidInput } from "./failure.ts";
import { fromEntries, type RawInput } from "./input.ts";

/** `onOverride` is told of a field whose value was replaced by what may be a state. */
export function actionInput(given: readonly unknown[], onOverride: (field: string) => void): RawInput {
  const last = given.at(-1);
  const isForm = last instanceof FormData;
  const sent = isForm ? fromEntries(last) : last;
  const previous = given.at(-2);
  const doubtful = isPlainObject(previous) && typeof previous.ok !== "boolean" ? previous : undefined;
  const certain = boundValues(given.slice(0, -2));
  if ((certain ?? doubtful) === undefined || !(sent === undefined || isPlainObject(sent))) {
    return { value: sent, isFormField: () => isForm };
  }

  const isSent = (name: string): boolean => sent !== undefined && Object.hasOwn(sent, name);
  // A first state such as `{ message: "" }` must not wipe out what was typed.
  const kept = Object.entries(doubtful ?? {}).filter(([name, value]) => !(isBlank(value) && isSent(name)));
  const bound: PlainObject = { ...Object.fromEntries(kept), ...certain };
  const isDoubtful = (name: string): boolean =>
    Object.hasOwn(bound, name) && !Object.hasOwn(certain ?? {}, name);
  for (const [name, value] of kept) {
    if (isDoubtful(name) && isSent(name) && differ(sent![name], value)) onOverride(name);
  }
  return {
    value: { ...sent, ...bound },
    isFormField: (name) => isForm && !Object.hasOwn(bound, name),
    mayBeState: (name) => isDoubtful(name) && !isSent(name),
  };
}

/** The first to be bound wins. */
function boundValues(bound: readonly unknown[]): PlainObject | undefined {
  if (bound.length === 0) return undefined;
  if (!bound.every(isPlainObject)) throw invalidInput("Bind values by name, as in bind(null, { id }).");
  return bound.reduce((earlier, later) => ({ ...later, ...earlier }));
}

/** A form sends the number 1 as "1". */
function differ(sent: unknown, bound: unknown): boolean {
  const asText = typeof bound === "number" || typeof bound === "bigint" || typeof bound === "boolean";
  return sent !== bound && !(asText && sent === String(bound));
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}
