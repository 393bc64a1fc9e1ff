/** What the type checker knows of one rule. `argument` is its record, or a named scope's options. */
export interface RuleType<Name = string, Kind = string, Argument = unknown, Reason = unknown> {
  name: Name;
  kind: Kind;
  argument: Argument;
  reason: Reason;
}

/** What it knows of one callback. */
export interface CallbackType<Name = string, Reason = unknown, Narrows = boolean> {
  name: Name;
  reason: Reason;
  narrows: Narrows;
}

export interface AnyPolicy {
  readonly name: string;
  readonly "~types": {
    name: string;
    context: object;
    row: unknown;
    rules: RuleType;
    callbacks: CallbackType;
  };
}

export type Askable<Rules extends RuleType> = Exclude<Rules, { kind: "scope" }>;

/** Stands among a policy's rules for every name that its default rule answers. */
export type AnyName = "~default";
