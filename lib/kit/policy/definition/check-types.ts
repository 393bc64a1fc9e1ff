import type { Cached } from "../caching/cache-store.ts";
import type { Coded, Condition, ReasonType } from "../conditions/condition.ts";
import type { AnyPolicy, RuleType } from "./rule-types.ts";

/** Whether a row can be the record of a rule that needs `Needed`. */
type Fits<Row, Needed> = unknown extends Row
  ? true
  : undefined extends Needed
    ? true
    : [Row] extends [Needed]
      ? true
      : false;

type ToOneKey<Row, Needed> = unknown extends Row
  ? string
  : {
      [Key in keyof Row & string]: NonNullable<Row[Key]> extends Date | readonly unknown[]
        ? never
        : NonNullable<Row[Key]> extends object
          ? Fits<NonNullable<Row[Key]>, Needed> extends true
            ? Key
            : never
          : never;
    }[keyof Row & string];

export interface DeferOptions<Row, Code, Details, Needed = unknown, Context = object> {
  /** Ask about this related record. The rule stays usable as a scope. */
  via?: ToOneKey<Row, Needed>;
  /** Ask about this record instead. */
  record?: Needed & object;
  /** Ask with these keys of the context replaced, such as for another user. */
  context?: Partial<Context>;
  /** Give a reason of this rule's own, with the other rule's reasons as its causes. */
  code?: Code;
  details?: Details;
}

type Named<Rules extends RuleType, Rule> = Extract<Rules, { name: Rule }>;
type NeededBy<Rule extends RuleType> = [Rule] extends [never]
  ? unknown
  : Rule["kind"] extends "scope"
    ? unknown
    : Rule["argument"];

/** A rule over another kind of row must be told which record it is about, and a named scope its options. */
type DeferArguments<Options, Rule extends RuleType, Fitting> = [Rule] extends [never]
  ? [options?: Options & { options?: unknown }]
  : Rule["kind"] extends "scope"
    ? undefined extends Rule["argument"]
      ? [options?: Options & { options?: Rule["argument"] }]
      : [options: Options & { options: Rule["argument"] }]
    : Fitting extends true
      ? [options?: Options]
      : [options: Options & ({ via: string } | { record: object })];

/** The last argument of a pre-check or callback. */
export interface CheckInfo {
  readonly policy: string;
  readonly rule: string;
  readonly cached: Cached;
}

/** The last argument of a rule. `Barred` is what it cannot defer to: only a named scope builds on a named scope. */
export interface Check<
  Row = unknown,
  Rules extends RuleType = RuleType,
  Context = object,
  Barred = { kind: "scope" },
> extends CheckInfo {
  readonly allowedTo: {
    <
      Rule extends Exclude<Rules, Barred>["name"] | `${string}.${string}`,
      const Code extends string = never,
      Details extends object | undefined = undefined,
    >(
      rule: Rule,
      ...options: DeferArguments<
        DeferOptions<Row, Code, Details, NeededBy<Named<Rules, Rule>>, Context>,
        Named<Rules, Rule>,
        true
      >
    ): Deferral<Row, NoInfer<Code>, NoInfer<Details>, ReasonType>;
    <
      Other extends AnyPolicy,
      Rule extends Exclude<Other["~types"]["rules"], Barred>["name"],
      const Code extends string = never,
      Details extends object | undefined = undefined,
    >(
      policy: Other,
      rule: Rule,
      ...options: DeferArguments<
        DeferOptions<
          Row,
          Code,
          Details,
          NeededBy<Named<Other["~types"]["rules"], Rule>>,
          Other["~types"]["context"]
        >,
        Named<Other["~types"]["rules"], Rule>,
        Fits<Row, NeededBy<Named<Other["~types"]["rules"], Rule>>>
      >
    ): Deferral<
      Row,
      NoInfer<Code>,
      NoInfer<Details>,
      Named<Other["~types"]["rules"], Rule>["reason"] | Other["~types"]["callbacks"]["reason"]
    >;
  };
  /** The records for which the user holds this role of `fields`, or one of these. */
  readonly hasRole: <const Code extends string = never, Details extends object | undefined = undefined>(
    role: string | readonly string[],
    options?: { code?: Code; details?: Details },
  ) => Deferral<Row, NoInfer<Code>, NoInfer<Details>, ReasonType>;
}

type Deferral<Row, Code extends string, Details, Theirs> = Condition<
  Row,
  [Code] extends [never] ? Theirs : Coded<Code, Details>
>;
