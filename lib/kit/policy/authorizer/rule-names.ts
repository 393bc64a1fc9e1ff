// The names that a union of policies answers to, and what goes with each.

import type { ReasonType } from "../conditions/condition.ts";
import type { Decision } from "../decisions/decision.ts";
import type { AnyName, AnyPolicy, RuleType } from "../definition/rule-types.ts";

/** `admin/post` also answers to `post`, inside its namespace. */
type Spellings<Name extends string> =
  Name | (Name extends `${string}/${infer Rest}` ? Spellings<Rest> : never);

// A name is split, and its policy is found before its rule. The compiler remembers the first step for each policy,
// so a check costs it one policy's rules and not all of them.

type Called<P extends AnyPolicy, Name> = P extends unknown
  ? string extends P["name"]
    ? never
    : Name extends Spellings<P["name"]>
      ? P
      : never
  : never;

/** Those whose names the compiler does not know. They answer only where no other does. */
type Unnamed<P extends AnyPolicy> = P extends unknown ? (string extends P["name"] ? P : never) : never;
type Named<P extends AnyPolicy> = P extends unknown ? (string extends P["name"] ? never : P) : never;
type Else<First, Second> = [First] extends [never] ? Second : First;

type ByName<Rules extends RuleType> = { [Rule in Rules as Rule["name"]]: Rule };
type RuleIn<Table, Rule> = Rule extends keyof Table ? Table[Rule] : Table[AnyName & keyof Table];
type RuleOf<P extends AnyPolicy, Rule> = RuleIn<ByName<P["~types"]["rules"]>, Rule>;
type Having<P extends AnyPolicy, Rule> = P extends unknown
  ? [RuleOf<P, Rule>] extends [never]
    ? never
    : P
  : never;
type Answering<First extends AnyPolicy, P extends AnyPolicy, Rule> = [RuleOf<First, Rule>] extends [never]
  ? Having<Unnamed<P>, Rule>
  : First;

/** The policies that may answer to a name. */
type Owner<P extends AnyPolicy, Name> = Name extends `${infer Policy}.${infer Rule}`
  ? Answering<Called<P, Policy>, P, Rule>
  : Answering<Having<Named<P>, Name>, P, Name>;

type Find<P extends AnyPolicy, Name> = Extract<
  Name extends `${infer Policy}.${infer Rule}`
    ? RuleOf<Answering<Called<P, Policy>, P, Rule>, Rule>
    : RuleOf<Owner<P, Name>, Name>,
  RuleType
>;

type NamesOf<Rules extends RuleType, Kind> = Rules extends { kind: Kind } ? Rules["name"] : never;
type FullNames<P extends AnyPolicy, Kind> = P extends unknown
  ? Joined<Spellings<P["name"]>, NamesOf<P["~types"]["rules"], Kind>>
  : never;
type Joined<Policy extends string, Rule extends string> = `${Policy}.${AnyName extends Rule ? string : Rule}`;
type BareNames<P extends AnyPolicy, Kind> = Exclude<NamesOf<P["~types"]["rules"], Kind>, AnyName>;

type Intersection<Union> = (Union extends unknown ? (all: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** The same union with no alias, so that an error lists the names and not the policies' types. */
type Listed<Names extends string> = [`${Names}`] extends [infer Bare extends string] ? Bare : never;

/** `"post.update"` */
export type RuleName<P extends AnyPolicy> = Listed<FullNames<P, "rule" | "record">>;
/** `"update"`, whose policy is found from the record or the authorizer. */
export type BareRuleName<P extends AnyPolicy> = Listed<BareNames<P, "rule" | "record">>;
export type Question<P extends AnyPolicy> = Listed<RuleName<P> | BareRuleName<P>>;
export type ScopeName<P extends AnyPolicy> = Listed<
  FullNames<P, "rule" | "scope"> | BareNames<P, "rule" | "scope">
>;
export type PolicyName<P extends AnyPolicy> = Listed<Spellings<P["~types"]["name"]>>;

/** Includes `undefined` when the rule needs no record. */
export type RecordOf<P extends AnyPolicy, Name> = Find<P, Name>["argument"];
/** What a list must hold to be asked about. A named scope does not say. */
export type ListedOf<P extends AnyPolicy, Name> = [Extract<Find<P, Name>, { kind: "scope" }>] extends [never]
  ? RecordOf<P, Name> & object
  : object;
export type Optional<Value> = undefined extends Value ? [value?: Value] : [value: Value];
/** For a misspelt name the compiler tries every name at once, and must then blame the name and not the options. */
export type ScopeOptions<P extends AnyPolicy, Name> = OptionsOf<
  Extract<Find<P, Name>, { kind: "scope" }>,
  Find<P, Name>["kind"]
>;
type OptionsOf<Scopes extends RuleType, Kinds> = [Scopes] extends [never]
  ? []
  : [Kinds] extends ["scope"]
    ? Optional<Scopes["argument"]>
    : [value?: Scopes["argument"]];

export type DecisionOf<P extends AnyPolicy, Name> = Decision<
  | Extract<Find<P, Name>["reason"] | Owner<P, Name>["~types"]["callbacks"]["reason"], ReasonType>
  | ReasonType<"denied", undefined>
>;

/** Every code that the policies give, to check a catalogue against. */
export type ReasonCode<P extends AnyPolicy> = CodeOf<P["~types"]["rules" | "callbacks"]["reason"]>;
type CodeOf<Reason> = Reason extends ReasonType
  ? string extends Reason["code"]
    ? never
    : Reason["code"]
  : never;

export type ContextOf<P extends AnyPolicy> = Intersection<P["~types"]["context"]> & object;

export type RowOf<P extends AnyPolicy, Name> = Else<Called<P, Name>, Unnamed<P>>["~types"]["row"];

/** The row of the policy that answers to a rule's full name. A bare name does not say. */
export type RowAsked<P extends AnyPolicy, Name> = Name extends `${string}.${string}`
  ? Owner<P, Name>["~types"]["row"]
  : unknown;
