export interface DecisionEvent {
  type: "decision";
  method: "can" | "decide" | "authorize";
  policy: string;
  /** The name that was asked, which may be an alias. */
  rule: string;
  record: unknown;
  allowed: boolean;
  /** True when the answer came from a cache and the rule did not run. */
  cached: boolean;
  durationMs: number;
}

export interface ScopeEvent {
  type: "scope";
  policy: string;
  rule: string;
}

/** The cache store failed, and the value was computed instead. */
export interface StoreErrorEvent {
  type: "storeError";
  error: unknown;
}

/** An authorizer is about to run code of this policy for the first time. */
export interface FirstUseEvent {
  type: "firstUse";
  policy: string;
}

export type PolicyEvent = DecisionEvent | ScopeEvent | StoreErrorEvent;
export type Listener<Event = PolicyEvent> = (event: Event) => void;

export function both<Event>(
  first: Listener<Event> | undefined,
  second: Listener<Event> | undefined,
): Listener<Event> | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  return (event) => {
    first(event);
    second(event);
  };
}
