import type { PolicyEvent } from "./authorizer/events.ts";
import type { Verdict } from "./conditions/condition.ts";

/** What `doorward/testing` installs. No other entry point exports a way to set it. */
export interface TestHooks {
  /** `isRule` is false for a named scope and for a role. */
  force(policy: string, rule: string, isRule: boolean): Verdict | undefined;
  observe(event: PolicyEvent): void;
}

const HOOKS = Symbol.for("doorward.testHooks");
const shared = globalThis as { [HOOKS]?: { current?: TestHooks } };

export const testHooks: { current?: TestHooks } = (shared[HOOKS] ??= { current: undefined });
