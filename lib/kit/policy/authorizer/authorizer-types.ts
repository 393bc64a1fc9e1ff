import type { CacheOptions, CacheStore } from "../caching/cache-store.ts";
import type { ChangeOptions } from "../changes/foreign-keys.ts";
import type { Explanation } from "../decisions/explain.ts";
import type { Messages } from "../decisions/messages.ts";
import type { AnyPolicy } from "../definition/rule-types.ts";
import type { ScopeOf } from "../definition/scope-types.ts";
import type { Fields } from "../fields/field-types.ts";
import type { Include } from "../include/include-types.ts";
import type { MaybePromise } from "../maybe-promise.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import type { FirstUseEvent, Listener } from "./events.ts";
import type { LookupOptions } from "./lookup.ts";
import type {
  ContextOf,
  DecisionOf,
  ListedOf,
  Optional,
  PolicyName,
  Question,
  RecordOf,
  RowAsked,
  RowOf,
  RuleName,
  ScopeName,
  ScopeOptions,
} from "./rule-names.ts";

export interface AuthorizerOptions extends LookupOptions {
  messages?: Messages;
  locale?: string;
  /** A denial's message gives the outer rule's text, and then that of each rule that it deferred to. */
  nestedMessages?: boolean;
  /** For rules and values that ask to be kept across requests. */
  store?: CacheStore;
  onEvent?: Listener;
  /** Called once for each policy, when this authorizer first runs its code. */
  onFirstUse?: Listener<FirstUseEvent>;
}

/** A rule, or a record rule together with the records that it will be asked about. */
export type RuleRequest<Name = string, Row = object> = Name | readonly [rule: Name, records: readonly Row[]];

type Requests<P extends AnyPolicy, Name> = Name extends string ? RuleRequest<Name, ListedOf<P, Name>> : never;

export interface Authorizer<P extends AnyPolicy = AnyPolicy> {
  readonly context: ContextOf<P>;

  can<Name extends Question<P>>(rule: Name, ...record: Optional<RecordOf<P, Name>>): boolean;
  cannot<Name extends Question<P>>(rule: Name, ...record: Optional<RecordOf<P, Name>>): boolean;
  decide<Name extends Question<P>>(
    rule: Name,
    ...record: Optional<RecordOf<P, Name>>
  ): Promise<DecisionOf<P, Name>>;

  /** Returns the record, or throws `NotAuthorizedError`. */
  authorize<Name extends Question<P>, Given extends Optional<RecordOf<P, Name>>>(
    rule: Name,
    ...record: Given
  ): Promise<Given[0]>;

  /** The rule must hold before Prisma's `data` is applied and after. Returns the changes. */
  authorizeChange<Name extends Question<P>, Changes extends object>(
    rule: Name,
    record: RecordOf<P, Name> & object,
    changes: Changes,
    options?: ChangeOptions,
  ): Promise<Changes>;

  /** `authorize`, without a promise. */
  assertCan<Name extends Question<P>, Given extends Optional<RecordOf<P, Name>>>(
    rule: Name,
    ...record: Given
  ): Given[0];

  /** Throws `NotAuthorizedError` if the rule allows. Passing it authorizes nothing. */
  assertCannot<Name extends Question<P>>(rule: Name, ...record: Optional<RecordOf<P, Name>>): void;

  /** Throws `NotAuthorizedError` if no record could pass. Passing it authorizes nothing. */
  screen(rule: Question<P>): Promise<void>;

  /** Waits for asynchronous rules, so that the synchronous methods can answer for them. */
  prepare(...rules: Requests<P, Question<P> | ScopeName<P>>[]): Promise<void>;

  scope<Name extends ScopeName<P>>(rule: Name, ...options: ScopeOptions<P, Name>): ScopeOf<RowAsked<P, Name>>;

  /** The Prisma `include` that loads what these rules read for this user, and no more. */
  include<Name extends Question<P>>(...rules: Name[]): Include<RowAsked<P, Name>>;

  /** The records that pass a rule or a named scope. */
  filter<Name extends Question<P> | ScopeName<P>, Row extends ListedOf<P, Name>>(
    rule: Name,
    records: readonly Row[],
    ...options: ScopeOptions<P, Name>
  ): Row[];

  fields<Name extends PolicyName<P>>(policy: Name): Fields<RowOf<P, Name>>;

  /** What a browser needs to answer these rules, as JSON. */
  snapshot(...rules: Requests<P, RuleName<P>>[]): Snapshot;

  explain<Name extends Question<P>>(rule: Name, ...record: Optional<RecordOf<P, Name>>): Promise<Explanation>;

  /** Every `policy.rule` name, aliases included. */
  // Generic, so that an authorizer over more policies fits where one over fewer is asked for.
  rules<Name extends RuleName<P> = RuleName<P>>(): Name[];

  /** Computes a value once per authorizer, or with `ttlMs` once per context across requests. */
  cached<Value>(key: unknown, compute: () => MaybePromise<Value>, options?: CacheOptions): Promise<Value>;

  /** The same authorizer with more context, another policy or namespace, or one more listener. */
  with(changes: AuthorizerOptions & { context?: Partial<ContextOf<P>> }): Authorizer<P>;
}
