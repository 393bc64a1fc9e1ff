import type { AnyPolicy, Decision, DecisionOf, RecordOf, RuleName } from "../policy/index.ts";

/**
 * Types the hooks with an application's policies. The import is of types only, so no policy reaches the browser.
 *
 *     import type {} from "doorward/react";
 *     declare module "doorward/react" {
 *       interface Register { policies: typeof policies }
 *     }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- applications fill it in
export interface Register {}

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
