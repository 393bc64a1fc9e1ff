// The names that a union of policies answers to, and what goes with each.

import type { ReasonType } from "../conditions/condition.ts";
import type { Decision } from "../decisions/decision.ts";
import type { AnyPolicy, RuleType } from "../definition/rule-types.ts";

/** `admin/post` also answers to `post`, inside its namespace. */
type Spellings<Name extends string> =
  Name | (Name extends `${string}/${infer Rest}` ? Spellings<Rest> : never);

type Entry<Name extends string, Rule extends RuleType, Shared> = Rule extends RuleType
  ? {
      name: `${Spellings<Name>}.${Rule["name"]}`;
      bare: Rule["name"];
      exact: string extends Name ? false : true;
      kind: Rule["kind"];
      argument: Rule["argument"];
      reason: Rule["reason"] | Shared;
    }
  : never;

type Entries<P extends AnyPolicy> = P extends AnyPolicy
  ? Entry<P["~types"]["name"], P["~types"]["rules"], P["~types"]["callbacks"]["reason"]>
  : never;

interface AnyEntry {
  name: string;
  bare: string;
  argument: unknown;
  reason: unknown;
}

type Matching<Candidates, Name> = Candidates extends AnyEntry
  ? Name extends Candidates["name"] | Candidates["bare"]
    ? Candidates
    : never
  : never;

/** A policy whose name the compiler knows wins over those that might have any name. */
type Best<Found> = [Extract<Found, { exact: true }>] extends [never]
  ? Found
  : Extract<Found, { exact: true }>;
type Find<P extends AnyPolicy, Name> = Extract<
  Name extends string ? Best<Matching<Entries<P>, Name>> : never,
  AnyEntry
>;
type OfKind<P extends AnyPolicy, Kind> = Extract<Entries<P>, { kind: Kind }>;
type Intersection<Union> = (Union extends unknown ? (all: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** `"post.update"` */
export type RuleName<P extends AnyPolicy> = OfKind<P, "rule" | "record">["name"];
/** `"update"`, whose policy is found from the record or the authorizer. */
export type BareRuleName<P extends AnyPolicy> = OfKind<P, "rule" | "record">["bare"];
export type Question<P extends AnyPolicy> = RuleName<P> | BareRuleName<P>;
export type ScopeName<P extends AnyPolicy> = OfKind<P, "rule" | "scope">["name" | "bare"];
export type PolicyName<P extends AnyPolicy> = Spellings<P["~types"]["name"]>;

/** Includes `undefined` when the rule needs no record. */
export type RecordOf<P extends AnyPolicy, Name> = Find<P, Name>["argument"];
/** What a list must hold to be asked about. A named scope does not say. */
export type ListedOf<P extends AnyPolicy, Name> = [Extract<Find<P, Name>, { kind: "scope" }>] extends [never]
  ? RecordOf<P, Name> & object
  : object;
export type Optional<Value> = undefined extends Value ? [value?: Value] : [value: Value];
export type ScopeOptions<P extends AnyPolicy, Name> = [Extract<Find<P, Name>, { kind: "scope" }>] extends [
  never,
]
  ? []
  : Optional<Extract<Find<P, Name>, { kind: "scope" }>["argument"]>;

export type DecisionOf<P extends AnyPolicy, Name> = Decision<
  Extract<Find<P, Name>["reason"], ReasonType> | ReasonType<"denied", undefined>
>;

/** Every code that the policies give, to check a catalogue against. */
export type ReasonCode<P extends AnyPolicy> =
  Extract<Entries<P>["reason"], ReasonType> extends infer Reason
    ? Reason extends ReasonType
      ? string extends Reason["code"]
        ? never
        : Reason["code"]
      : never
    : never;

export type ContextOf<P extends AnyPolicy> = Intersection<P["~types"]["context"]> & object;

export type RowOf<P extends AnyPolicy, Name> = Extract<
  Best<
    P extends AnyPolicy
      ? Name extends PolicyName<P>
        ? { exact: string extends P["~types"]["name"] ? false : true; row: P["~types"]["row"] }
        : never
      : never
  >,
  { row: unknown }
>["row"];
