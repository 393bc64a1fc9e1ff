// The front and the Next.js server are separate bundles, so `instanceof` cannot tell these apart.
const BRAND = Symbol.for("doorward.error");

/** A failure with a known cause. Its message is safe to show to whoever asked. */
export class DoorwardError extends Error {
  readonly [BRAND] = true;

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = "DoorwardError";
  }
}

export class InputError extends DoorwardError {
  constructor(
    readonly field: string,
    readonly problem: string,
  ) {
    super(400, "invalid_input", `${field}: ${problem}`);
  }
}

export class NotFoundError extends DoorwardError {
  constructor(message: string) {
    super(404, "not_found", message);
  }
}

export class TooLargeError extends DoorwardError {
  constructor(message: string) {
    super(413, "payload_too_large", message);
  }
}

export class UnavailableError extends DoorwardError {
  constructor(message: string, options?: ErrorOptions) {
    super(503, "unavailable", message, options);
  }
}

export function isDoorwardError(error: unknown): error is DoorwardError {
  return error instanceof Error && BRAND in error;
}

export function isInputError(error: unknown): error is InputError {
  return isDoorwardError(error) && "field" in error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
