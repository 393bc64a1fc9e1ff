import type { DeferNode } from "../conditions/node.ts";

/** What `allowedTo` and `hasRole` leave in a tree. */
export interface Deferral extends DeferNode {
  /** Whether `rule` names a role of `fields`. */
  role?: true;
  /** Keys of the context to replace for the other rule. */
  context?: object;
  /** For a named scope. */
  options?: unknown;
}
