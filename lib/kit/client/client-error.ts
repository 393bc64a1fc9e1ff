const brand = Symbol.for("doorward.ClientError");

/** Thrown when Doorward refuses a request, and passed to `onError` when it gives no verdict. */
export class ClientError extends Error {
  override readonly name = "ClientError";
  /**
   * Thrown: the API's own code, else `refused` or `redirected`.
   * Passed to `onError`: `timeout`, `unreachable`, `unavailable`, `bad_answer`, `degraded` or `no_address`.
   */
  readonly code: string;
  /** The HTTP status, if there was an answer. */
  readonly status: number | undefined;

  constructor(code: string, message: string, options: ErrorOptions & { status?: number } = {}) {
    super(message, options);
    this.code = code;
    this.status = options.status;
    Object.defineProperty(this, brand, { value: true });
  }
}

/** Use this and not `instanceof`: each Next.js bundle has its own copy of the class. */
export function isClientError(error: unknown): error is ClientError {
  return typeof error === "object" && error !== null && brand in error;
}
