import type { Cached } from "../caching/cache-store.ts";
import type { Coded, Condition, ReasonType } from "../conditions/condition.ts";
import type { AnyPolicy, Askable, RuleType } from "./policy-types.ts";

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

export interface DeferOptions<Row, Code, Details, Needed = unknown> {
  /** Ask about this related record. The rule stays usable as a scope. */
  via?: ToOneKey<Row, Needed>;
  /** Ask about this record instead. */
  record?: Needed & object;
  /** Give a reason of this rule's own, with the other rule's reasons as its causes. */
  code?: Code;
  details?: Details;
}

/** A rule over another kind of row must be told which record it is about. */
type DeferArguments<Row, Code, Details, Needed> =
  Fits<Row, Needed> extends true
    ? [options?: DeferOptions<Row, Code, Details, Needed>]
    : [options: DeferOptions<Row, Code, Details, Needed> & ({ via: string } | { record: object })];

type Named<Rules extends RuleType, Rule> = Extract<Rules, { name: Rule }>;
type NeededBy<Rules extends RuleType, Rule> = [Named<Rules, Rule>] extends [never]
  ? unknown
  : Named<Rules, Rule>["argument"];

/** The last argument of a pre-check or callback. */
export interface CheckInfo {
  readonly policy: string;
  readonly rule: string;
  readonly cached: Cached;
}

/** The last argument of a rule. */
export interface Check<Row = unknown, Rules extends RuleType = RuleType> extends CheckInfo {
  readonly allowedTo: {
    <
      Rule extends Askable<Rules>["name"] | `${string}.${string}`,
      const Code extends string = never,
      Details extends object | undefined = undefined,
    >(
      rule: Rule,
      options?: DeferOptions<Row, Code, Details, NeededBy<Rules, Rule>>,
    ): Deferral<Row, NoInfer<Code>, NoInfer<Details>, ReasonType>;
    <
      Other extends AnyPolicy,
      Rule extends Askable<Other["~types"]["rules"]>["name"],
      const Code extends string = never,
      Details extends object | undefined = undefined,
    >(
      policy: Other,
      rule: Rule,
      ...options: DeferArguments<Row, Code, Details, NeededBy<Other["~types"]["rules"], Rule>>
    ): Deferral<
      Row,
      NoInfer<Code>,
      NoInfer<Details>,
      Named<Other["~types"]["rules"], Rule>["reason"] | Other["~types"]["callbacks"]["reason"]
    >;
  };
}

type Deferral<Row, Code extends string, Details, Theirs> = Condition<
  Row,
  [Code] extends [never] ? Theirs : Coded<Code, Details>
>;
