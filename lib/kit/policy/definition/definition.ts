// A policy at run time, with its types erased. Nothing here changes once it is built.

import type { CacheOptions } from "../caching/cache-store.ts";
import type { Key } from "../conditions/key.ts";
import { DefinitionError } from "../errors.ts";
import type { FieldRules } from "../fields/field-types.ts";

export type Body = (context: object, ...rest: unknown[]) => unknown;

export interface RuleDefinition {
  kind: "rule" | "record" | "scope";
  body: Body;
  cache?: CacheOptions;
}

export interface AliasDefinition {
  kind: "alias";
  target: string;
}

export interface RuleFilter {
  only?: readonly string[];
  except?: readonly string[];
}

export interface Callback {
  name: string;
  /** The policy that declared it. */
  owner: string;
  body: Body;
  filter: RuleFilter;
  skips: readonly RuleFilter[];
}

export interface Callbacks {
  preChecks: readonly Callback[];
  limits: readonly Callback[];
  arounds: readonly Callback[];
}

export interface Definition extends Callbacks {
  name: string;
  /** This policy's name, then its parent's, and so on. */
  lineage: readonly string[];
  key: Key;
  required: readonly string[];
  rules: ReadonlyMap<string, RuleDefinition | AliasDefinition>;
  /** The rule that answers for any other name. */
  fallback: string | undefined;
  fields: FieldRules | undefined;
}

export const DEFINITION = Symbol.for("doorward.policy");

export function definitionOf(policy: { readonly name: string }): Definition {
  const definition = (policy as { [DEFINITION]?: Definition } | undefined)?.[DEFINITION];
  if (definition !== undefined) return definition;
  throw new DefinitionError("Expected a policy. If it is undefined here, look for a circular import.");
}
