//   expect.extend(policyMatchers);

import { isNotAuthorizedError, readReasons, type Decision, type PolicyEvent } from "../policy/index.ts";
import { isObject } from "../policy/plain-object.ts";
import { during } from "./trial.ts";

/** Merge this into Vitest's `Matchers` to type them. */
export interface PolicyMatchers {
  toBeAllowed(): void;
  toBeDenied(): void;
  /** At any depth. Only the details that are given are compared. */
  toBeDeniedWith(code: string, details?: object): void;
  /** That calling the function calls `authorize`, whatever the answer. With no rule, any rule. */
  toAuthorize(rule?: string, record?: object): Promise<void>;
  toScope(rule?: string): Promise<void>;
}

interface Expectation {
  isNot: boolean;
  equals(actual: unknown, expected: unknown): boolean;
}

interface Match {
  pass: boolean;
  message: () => string;
}

export const policyMatchers = {
  toBeAllowed(this: Expectation, received: unknown): Match {
    const decision = asDecision(received);
    return match(this, decision.allowed, "to be allowed", describe(decision));
  },

  toBeDenied(this: Expectation, received: unknown): Match {
    const decision = asDecision(received);
    return match(this, !decision.allowed, "to be denied", describe(decision));
  },

  toBeDeniedWith(this: Expectation, received: unknown, code: string, details?: object): Match {
    const decision = asDecision(received);
    const { all } = readReasons(decision);
    const pass = all.some((reason) => reason.code === code && includes(this, reason.details, details));
    return match(this, pass, `to be denied with ${code}${show(details)}`, describe(decision));
  },

  async toAuthorize(this: Expectation, received: unknown, rule?: string, record?: object): Promise<Match> {
    const events = await eventsOf(received);
    const made = events
      .filter((event) => event.type === "decision")
      .filter(({ method }) => method === "authorize");
    const pass = made.some((event) => isNamed(event, rule) && includes(this, event.record, record));
    return match(
      this,
      pass,
      `to authorize ${rule ?? "a rule"}${show(record)}`,
      `it authorized ${list(made)}`,
    );
  },

  async toScope(this: Expectation, received: unknown, rule?: string): Promise<Match> {
    const made = (await eventsOf(received)).filter((event) => event.type === "scope");
    const pass = made.some((event) => isNamed(event, rule));
    return match(this, pass, `to scope by ${rule ?? "a rule"}`, `it scoped by ${list(made)}`);
  },
};

// Throws instead of failing the match, which `.not` would turn into a pass.
function asDecision(received: unknown): Decision {
  if (isObject(received) && typeof received.allowed === "boolean" && Array.isArray(received.reasons)) {
    return received as unknown as Decision;
  }
  throw new TypeError("Expected a decision, as from `await auth.decide(…)`.");
}

async function eventsOf(received: unknown): Promise<PolicyEvent[]> {
  if (typeof received !== "function") throw new TypeError("Expected a function to call.");
  const events: PolicyEvent[] = [];
  try {
    await during({ observe: (event) => void events.push(event) }, received as () => unknown);
  } catch (error) {
    if (!isNotAuthorizedError(error) && !isNavigation(error)) throw error;
  }
  return events;
}

/** `redirect()`, `forbidden()` and their kind, with which a page ends normally. */
function isNavigation(error: unknown): boolean {
  return isObject(error) && typeof error.digest === "string" && error.digest.startsWith("NEXT_");
}

function includes(expectation: Expectation, actual: unknown, expected: object = {}): boolean {
  return Object.entries(expected).every(
    ([key, value]) => isObject(actual) && expectation.equals(actual[key], value),
  );
}

function isNamed(event: { policy: string; rule: string }, name: string | undefined): boolean {
  return name === undefined || name === `${event.policy}.${event.rule}`;
}

function list(events: readonly { policy: string; rule: string }[]): string {
  return events.map(({ policy, rule }) => `${policy}.${rule}`).join(", ") || "nothing";
}

function describe(decision: Decision): string {
  const reasons = readReasons(decision).all.map(({ code, details }) => `${code}${show(details)}`);
  return decision.allowed ? "it was allowed" : `it was denied with ${reasons.join(", ")}`;
}

function show(value: object | undefined): string {
  if (value === undefined) return "";
  return ` ${JSON.stringify(value, (_key, part: unknown) => (typeof part === "bigint" ? String(part) : part))}`;
}

function match({ isNot }: Expectation, pass: boolean, wanted: string, found: string): Match {
  return { pass, message: () => `Expected it ${isNot ? "not " : ""}${wanted}, but ${found}.` };
}
