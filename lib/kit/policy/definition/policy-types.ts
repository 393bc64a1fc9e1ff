import type { CacheOptions } from "../caching/cache-store.ts";
import type { Condition, NeedsRecord, Outcome, Over, ReasonOf, Verdict } from "../conditions/condition.ts";
import type { Key } from "../conditions/key.ts";
import type { FieldRules } from "../fields/field-types.ts";
import type { MaybePromise } from "../maybe-promise.ts";
import type { Check, CheckInfo } from "./check-types.ts";
import type { RuleFilter } from "./definition.ts";
import type { Proceed } from "./proceed.ts";
import type { AnyName, Askable, CallbackType, RuleType } from "./rule-types.ts";

type Names<Name> = Name | readonly Name[];
type Partly<Row> = unknown extends Row ? object : Partial<Row>;

/** A rule needs what its conditions read, which may be less than the policy's row, or nothing. */
type RecordFor<Row, Result> =
  NeedsRecord<Result> extends false
    ? Partly<Row> | undefined
    : [Extract<Result, Over<never>>] extends [Over<infer Needed>]
      ? Needed & Partly<Row>
      : Row;

type With<Rules extends RuleType, Name extends string, Kind, Argument, Reason> =
  Exclude<Rules, { name: Name }> | (Name extends string ? RuleType<Name, Kind, Argument, Reason> : never);

type Aliased<Rules extends RuleType, Name extends string, Target extends RuleType> = With<
  Rules,
  Name,
  Target["kind"],
  Target["argument"],
  Target["reason"]
>;

type Narrowed<Seen, Result> = [Exclude<Result, Verdict>] extends [Proceed<infer Additions>]
  ? unknown extends Additions
    ? Seen
    : Omit<Seen, keyof Additions> & Additions
  : Seen;

export interface PolicyOptions<Row = unknown> {
  /** The column, or the columns together, that identify a row and are never NULL. Inherited; `id` at first. */
  key?: Key<unknown extends Row ? string : keyof Row & string>;
}

export interface RuleOptions {
  /** Keep the answer across requests, in the authorizer's store. */
  cache?: CacheOptions;
}

// `Result | Over<Row>` is what tells a `where` inside the rule which fields exist.
type Returns<Row, Result> = Result | MaybePromise<Over<Row>>;

/**
 * Every method returns a new policy. `Context` is what an authorizer is given, and `Seen` is what rules get
 * once pre-checks have narrowed it.
 */
export interface Policy<
  Name extends string,
  Context extends object,
  Seen = Context,
  Row = unknown,
  Rules extends RuleType = never,
  Callbacks extends CallbackType = never,
> {
  readonly name: Name;
  readonly "~types": { name: Name; context: Context; row: Row; rules: Rules; callbacks: Callbacks };

  /** TypeScript infers all type arguments or none, so `extend<Post, "post">` is what checks the name too. */
  extend<ChildRow = Row, const ChildName extends string = string>(
    name: ChildName,
    options?: PolicyOptions<NoInfer<ChildRow>>,
  ): Policy<ChildName, Context, Seen, ChildRow, Rules, Callbacks>;

  requires<Key extends keyof Context & keyof Seen & string>(
    ...keys: Key[]
  ): Policy<Name, Context, Seen & { [K in Key]-?: Exclude<Seen[K], undefined> }, Row, Rules, Callbacks>;

  rule<const Rule extends string, Result extends MaybePromise<Outcome<Row>>>(
    name: Names<Rule>,
    body: (context: Seen, check: Check<Row, Rules, Context>) => Returns<Row, Result>,
    options?: RuleOptions,
  ): Policy<
    Name,
    Context,
    Seen,
    Row,
    With<Rules, Rule, "rule", RecordFor<Row, Awaited<Result>>, ReasonOf<Awaited<Result>>>,
    Callbacks
  >;

  recordRule<const Rule extends string, Result extends MaybePromise<Outcome<Row>>, Needed = Row>(
    name: Names<Rule>,
    body: (context: Seen, record: Needed, check: Check<Row, Rules, Context>) => Returns<Row, Result>,
    options?: RuleOptions,
  ): Policy<
    Name,
    Context,
    Seen,
    Row,
    With<Rules, Rule, "record", Needed & Partly<Row>, ReasonOf<Awaited<Result>>>,
    Callbacks
  >;

  alias<const Alias extends string, Target extends Rules["name"]>(
    name: Names<Alias>,
    target: Target,
  ): Policy<Name, Context, Seen, Row, Aliased<Rules, Alias, Extract<Rules, { name: Target }>>, Callbacks>;

  /** `target` answers for those of `names` that have no rule of their own. */
  defaultRule<Target extends Askable<Rules>["name"], const Declared extends string>(
    target: Target,
    names: readonly Declared[],
  ): Policy<
    Name,
    Context,
    Seen,
    Row,
    Aliased<Rules, Exclude<Declared, Rules["name"]>, Extract<Rules, { name: Target }>>,
    Callbacks
  >;

  /** `target` answers for any name that has no rule, unless it is a near miss of one that has. */
  defaultRule<Target extends Askable<Rules>["name"]>(
    target: Target,
  ): Policy<Name, Context, Seen, Row, Aliased<Rules, AnyName, Extract<Rules, { name: Target }>>, Callbacks>;

  scope<const Scope extends string, Options = undefined>(
    name: Scope,
    body: (context: Seen, options: Options, check: Check<Row, Rules, Context, never>) => Outcome<Row>,
  ): Policy<Name, Context, Seen, Row, With<Rules, Scope, "scope", Options, never>, Callbacks>;

  before<
    const Callback extends string,
    Result extends MaybePromise<Verdict | Proceed | undefined>,
    Filter extends RuleFilter | undefined = undefined,
  >(
    name: Callback,
    body: (context: Seen, check: CheckInfo) => Result,
    filter?: Filter,
  ): Policy<
    Name,
    Context,
    Filter extends undefined ? Narrowed<Seen, Awaited<Result>> : Seen,
    Row,
    Rules,
    | Exclude<Callbacks, { name: Callback }>
    | CallbackType<
        Callback,
        ReasonOf<Awaited<Result>>,
        Awaited<Result> extends Verdict | undefined ? false : true
      >
  >;

  /** Holds for every record that a rule or a scope is asked about, also when a pre-check has allowed. */
  limit<const Callback extends string, Result extends MaybePromise<Outcome<Row>>>(
    name: Callback,
    body: (context: Seen, check: CheckInfo) => Returns<Row, Result>,
    filter?: RuleFilter,
  ): Policy<
    Name,
    Context,
    Seen,
    Row,
    Rules,
    Callbacks | CallbackType<Callback, ReasonOf<Awaited<Result>>, false>
  >;

  /** Gets the rule's answer, and returns another or `undefined` to keep it. */
  after<const Callback extends string, Result extends MaybePromise<Outcome<Row> | undefined>>(
    name: Callback,
    body: (context: Seen, answer: Condition<Row, never>, check: CheckInfo) => Returns<Row, Result>,
    filter?: RuleFilter,
  ): Policy<
    Name,
    Context,
    Seen,
    Row,
    Rules,
    Callbacks | CallbackType<Callback, ReasonOf<Awaited<Result>>, false>
  >;

  around<const Callback extends string, Result extends MaybePromise<Outcome<Row>>>(
    name: Callback,
    body: (
      context: Seen,
      next: () => MaybePromise<Condition<Row, never>>,
      check: CheckInfo,
    ) => Returns<Row, Result>,
    filter?: RuleFilter,
  ): Policy<
    Name,
    Context,
    Seen,
    Row,
    Rules,
    Callbacks | CallbackType<Callback, ReasonOf<Awaited<Result>>, false>
  >;

  /** Skipping a pre-check that narrowed the context takes the narrowing back. */
  skip<Callback extends Callbacks["name"]>(
    name: Callback,
    filter?: RuleFilter,
  ): Policy<
    Name,
    Context,
    true extends Extract<Callbacks, { name: Callback }>["narrows"] ? Context : Seen,
    Row,
    Rules,
    Callbacks
  >;

  fields(rules: FieldRules<Context, Row, Rules>): Policy<Name, Context, Seen, Row, Rules, Callbacks>;
}
