import { AsyncLocalStorage } from "node:async_hooks";
import type { Authorizer } from "../policy/index.ts";

/** The state of one run of a wrapped function. */
export interface CurrentCall {
  /** The `createGuards` options behind it. */
  owner?: object;
  /** As `authorizer` made it. */
  requestAuth?: Authorizer;
  /** As the handler gets it, with the wrapper's namespace and listener. */
  auth?: Authorizer;
  /** What a `byHand` handler must call. */
  verify?: "authorize" | "scope" | "either";
  authorized: boolean;
  scoped: boolean;
  skipped: boolean;
}

// One Prisma client serves every bundle of the process, so its extension must see every bundle's calls.
const CALLS = Symbol.for("doorward.calls");
const shared = globalThis as { [CALLS]?: AsyncLocalStorage<CurrentCall> };

export const calls: AsyncLocalStorage<CurrentCall> = (shared[CALLS] ??= new AsyncLocalStorage());
