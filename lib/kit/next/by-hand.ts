//   export default page(byHand("scope"), {}, async (auth) => list(auth.scope("post.show")));

import { PolicyError } from "../policy/index.ts";
import { calls, type CurrentCall } from "./current-call.ts";

export interface ByHand {
  readonly verify: "authorize" | "scope" | "either";
}

export class UnverifiedError extends PolicyError {
  override name = "UnverifiedError";
}

/** In place of a rule: the handler itself must call `authorize` or `scope`, or the one named here. */
export function byHand(verify: ByHand["verify"] = "either"): ByHand {
  return { verify };
}

/** Says that this run of a `byHand` handler needs no authorization. */
export function skipAuthorization(): void {
  const call = calls.getStore();
  if (call === undefined)
    throw new UnverifiedError("skipAuthorization() works only inside a wrapped handler.");
  call.skipped = true;
}

/** Runs work that nobody asks for, such as a job or a seed, with `guardWrites` letting its writes through. */
export function withoutAuthorization<Result>(work: () => Result | PromiseLike<Result>): Promise<Result> {
  const call = { ...calls.getStore(), authorized: false, scoped: false, skipped: true };
  // Awaited inside, because a Prisma query starts only when it is awaited.
  return calls.run(call, async () => await work());
}

export function isCleared({ verify, skipped, authorized, scoped }: CurrentCall): boolean {
  return skipped || (verify !== "scope" && authorized) || (verify !== "authorize" && scoped);
}

/** Runs a handler, and lets it answer or redirect only if it made the call that it had to. */
export async function verified(call: CurrentCall, handler: () => unknown): Promise<unknown> {
  let value: unknown;
  try {
    value = await handler();
  } catch (error) {
    if (isRedirect(error)) assertCleared(call);
    throw error;
  }
  assertCleared(call);
  return value;
}

function assertCleared(call: CurrentCall): void {
  if (isCleared(call)) return;
  const wanted = call.verify === "either" ? "authorize() or scope()" : `${call.verify}()`;
  throw new UnverifiedError(`The handler ended without calling ${wanted}. Call it, or skipAuthorization().`);
}

/** Next.js exports no test for the error that `redirect()` throws. */
function isRedirect(error: unknown): boolean {
  return error instanceof Error && "digest" in error && String(error.digest).startsWith("NEXT_REDIRECT");
}
