import { didYouMean } from "./did-you-mean.ts";

/** A mistake in a policy or in how it was asked. Never a denial: that is `NotAuthorizedError`. */
export class PolicyError extends Error {
  // Names are spelt out because minifiers rename classes, and `name` is what holds across bundles.
  override name = "PolicyError";
}

export class DefinitionError extends PolicyError {
  override name = "DefinitionError";
}

export class ConditionError extends PolicyError {
  override name = "ConditionError";
}

export class InvalidResultError extends PolicyError {
  override name = "InvalidResultError";
}

export class UnstableKeyError extends PolicyError {
  override name = "UnstableKeyError";
}

export class UnknownPolicyError extends PolicyError {
  override name = "UnknownPolicyError";
}

export class UnknownRuleError extends PolicyError {
  override name = "UnknownRuleError";

  constructor(owner: string, rule: string, known: Iterable<string>) {
    super(`${owner} has no rule "${rule}".${didYouMean(rule, known)}`);
  }
}

export class MissingContextError extends PolicyError {
  override name = "MissingContextError";

  constructor(policy: string, key: string) {
    super(`Policy "${policy}" requires "${key}" in the context.`);
  }
}

export class MissingRecordError extends PolicyError {
  override name = "MissingRecordError";

  constructor(rule: string) {
    super(`"${rule}" depends on a record, and none was given.`);
  }
}

export class MissingFieldError extends PolicyError {
  override name = "MissingFieldError";

  constructor(field: string) {
    super(`The record lacks "${field}", which the policy needs. Select or include it.`);
  }
}

export class NotPreparedError extends PolicyError {
  override name = "NotPreparedError";

  constructor(rule: string) {
    super(`"${rule}" is asynchronous. Use decide() or authorize(), or await prepare() first.`);
  }
}

export class NoScopeError extends PolicyError {
  override name = "NoScopeError";

  constructor(rule: string) {
    super(`"${rule}" runs code over each record, so it has no scope. Write it as a condition.`);
  }
}

export class CycleError extends PolicyError {
  override name = "CycleError";

  constructor(rules: readonly string[]) {
    super(`These rules defer to each other in a circle: ${rules.join(" → ")}.`);
  }
}
