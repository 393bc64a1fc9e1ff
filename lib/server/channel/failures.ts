// A copy of an error keeps only its message, so what a caller goes by is carried beside it.
import { DoorwardError, InputError, isDoorwardError, isInputError, messageOf } from "@/lib/errors";
import type { CallFailure } from "./messages";

export function toFailure(error: unknown): CallFailure {
  if (!isDoorwardError(error)) return { message: messageOf(error) };
  const { status, code, message } = error;
  const input = isInputError(error) && { field: error.field, problem: error.problem };
  return { message, known: { status, code, ...input } };
}

export function fromFailure({ message, known }: CallFailure): Error {
  if (!known) return new Error(message);
  const { status, code, field, problem = "" } = known;
  return field === undefined ? new DoorwardError(status, code, message) : new InputError(field, problem);
}
