import type { Cause, Decision } from "./decision.ts";

export interface Denial {
  policy: string;
  rule: string;
  decision: Decision;
}

export type DenialClass = new (denial: Denial) => NotAuthorizedError;

const BRAND = Symbol.for("doorward.NotAuthorizedError");

export class NotAuthorizedError extends Error implements Denial {
  override name = "NotAuthorizedError";
  readonly policy: string;
  readonly rule: string;
  readonly decision: Decision;

  constructor({ policy, rule, decision }: Denial) {
    super(decision.message);
    this.policy = policy;
    this.rule = rule;
    this.decision = decision;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

/** Use this instead of `instanceof`: each Next.js bundle has its own copy of the class. */
export function isNotAuthorizedError(error: unknown): error is NotAuthorizedError {
  return typeof error === "object" && error !== null && BRAND in error;
}

/** The first subclass that a denial names, outermost first. */
export function denialClassOf(causes: readonly Cause[]): DenialClass | undefined {
  for (const cause of causes) {
    const named = (cause.label?.error as DenialClass | undefined) ?? denialClassOf(cause.causes);
    if (named !== undefined) return named;
  }
  return undefined;
}
