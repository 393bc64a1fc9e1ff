import type { AnyPolicy, Decision, DecisionOf, RecordOf, RuleName } from "../policy/index.ts";
import type { Register } from "./index.ts";

type Policies = Register extends { policies: readonly (infer P extends AnyPolicy)[] } ? P : never;
type IfRegistered<Then, Else> = [Policies] extends [never] ? Else : Then;

export type Rule = IfRegistered<RuleName<Policies>, string>;
export type DecisionFor<Name> = IfRegistered<DecisionOf<Policies, Name>, Decision>;

/** Partial, because a browser is given only some of a row. A field that the rule needs and lacks throws. */
export type RecordFor<Name> = IfRegistered<Partial<RecordOf<Policies, Name>>, object | undefined>;

export interface RegisteredReader {
  can(rule: Rule, record: unknown): boolean;
  decide<Name extends Rule>(rule: Name, record: unknown): DecisionFor<Name>;
}
