import type { Cached } from "../caching/cache-store.ts";
import type { Coded, Condition, ReasonType } from "../conditions/condition.ts";
import type { AnyPolicy, Askable, RuleType } from "./policy-types.ts";

type ToOneKey<Row> = unknown extends Row
  ? string
  : {
      [Key in keyof Row & string]: NonNullable<Row[Key]> extends Date | readonly unknown[]
        ? never
        : NonNullable<Row[Key]> extends object
          ? Key
          : never;
    }[keyof Row & string];

export interface DeferOptions<Row, Code, Details> {
  /** Ask about this related record. The rule stays usable as a scope. */
  via?: ToOneKey<Row>;
  /** Ask about this record instead. */
  record?: object;
  /** Give a reason of this rule's own, with the other rule's reasons as its causes. */
  code?: Code;
  details?: Details;
}

/** The last argument of a pre-check or callback. */
export interface CheckInfo {
  readonly policy: string;
  readonly rule: string;
  readonly cached: Cached;
}

/** The last argument of a rule. */
export interface Check<Row = unknown, Rules extends RuleType = RuleType> extends CheckInfo {
  readonly allowedTo: {
    <const Code extends string = never, Details extends object | undefined = undefined>(
      rule: Askable<Rules>["name"] | `${string}.${string}`,
      options?: DeferOptions<Row, Code, Details>,
    ): Deferral<Row, NoInfer<Code>, NoInfer<Details>, ReasonType>;
    <
      Other extends AnyPolicy,
      Rule extends Askable<Other["~types"]["rules"]>["name"],
      const Code extends string = never,
      Details extends object | undefined = undefined,
    >(
      policy: Other,
      rule: Rule,
      options?: DeferOptions<Row, Code, Details>,
    ): Deferral<
      Row,
      NoInfer<Code>,
      NoInfer<Details>,
      Extract<Other["~types"]["rules"], { name: Rule }>["reason"] | Other["~types"]["callbacks"]["reason"]
    >;
  };
}

type Deferral<Row, Code extends string, Details, Theirs> = Condition<
  Row,
  [Code] extends [never] ? Theirs : Coded<Code, Details>
>;
