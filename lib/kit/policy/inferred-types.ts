// Types that few people write, but that the compiler must be able to name when an application with
// `declaration: true` exports something whose type it has inferred.

export type { Listener, StoreErrorEvent } from "./authorizer/events.ts";
export type {
  BareRuleName,
  ListedOf,
  Optional,
  PolicyName,
  Question,
  RowAsked,
  RowOf,
  ScopeName,
  ScopeOptions,
} from "./authorizer/rule-names.ts";
export type { QueryCall, QueryExtension } from "./authorizer/tag-models.ts";
export type { Cached, CacheOptions } from "./caching/cache-store.ts";
export type { Json } from "./caching/codec.ts";
export type { Coded, NeedsRecord, Over, ReasonOf } from "./conditions/condition.ts";
export type { Key } from "./conditions/key.ts";
export type { DenialClass } from "./decisions/not-authorized-error.ts";
export type { ReasonViews } from "./decisions/read-reasons.ts";
export type { CheckInfo, DeferOptions } from "./definition/check-types.ts";
export type { RuleFilter } from "./definition/definition.ts";
export type { PolicyOptions, RuleOptions } from "./definition/policy-types.ts";
export type { AnyName, Askable } from "./definition/rule-types.ts";
export type { ColumnPair, ScopeOf, ScopeWith } from "./definition/scope-types.ts";
export type {
  FieldAction,
  FieldName,
  FieldRules,
  FieldSet,
  PerAction,
  Role,
  Select,
} from "./fields/field-types.ts";
export type { MaybePromise } from "./maybe-promise.ts";
export type { SnapshotReader } from "./snapshot/snapshot.ts";
