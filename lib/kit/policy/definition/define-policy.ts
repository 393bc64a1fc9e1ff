import { checkCacheOptions } from "../caching/cache-store.ts";
import { DefinitionError, UnknownRuleError } from "../errors.ts";
import type { FieldRules } from "../fields/field-types.ts";
import { mergeFieldRules } from "../fields/field-rules.ts";
import { andThen } from "../maybe-promise.ts";
import { refuseUnknownOptions } from "../options.ts";
import { addCallback, skipCallback } from "./callbacks.ts";
import {
  DEFINITION,
  type AliasDefinition,
  type Body,
  type Definition,
  type RuleDefinition,
  type RuleFilter,
} from "./definition.ts";
import type { Policy, PolicyOptions, RuleOptions } from "./policy-types.ts";

type Names = string | readonly string[];

export function definePolicy<Context extends object = object, const Name extends string = string>(
  name: Name,
  options: PolicyOptions = {},
): Policy<Name, Context> {
  refuseUnknownOptions("definePolicy()", options, ["key"]);
  const builder = new Builder({
    name: validName(name),
    lineage: [name],
    key: options.key ?? "id",
    required: [],
    rules: new Map(),
    fallback: undefined,
    preChecks: [],
    limits: [],
    arounds: [],
    fields: undefined,
  });
  return builder as unknown as Policy<Name, Context>;
}

/** `Policy` without its types. */
class Builder {
  readonly name: string;
  readonly [DEFINITION]: Definition;

  constructor(definition: Definition) {
    this.name = definition.name;
    this[DEFINITION] = definition;
  }

  extend(name: string, options: PolicyOptions = {}): Builder {
    refuseUnknownOptions("extend()", options, ["key"]);
    const { lineage, key } = this[DEFINITION];
    return this.#with({ name: validName(name), lineage: [name, ...lineage], key: options.key ?? key });
  }

  requires(...keys: string[]): Builder {
    return this.#with({ required: [...this[DEFINITION].required, ...keys] });
  }

  rule(names: Names, body: Body, options?: RuleOptions): Builder {
    return this.#define(names, { kind: "rule", body, cache: cacheOf("rule()", options) });
  }

  recordRule(names: Names, body: Body, options?: RuleOptions): Builder {
    return this.#define(names, { kind: "record", body, cache: cacheOf("recordRule()", options) });
  }

  scope(name: string, body: Body, options?: never): Builder {
    refuseUnknownOptions("scope()", options, []);
    return this.#define(name, { kind: "scope", body });
  }

  alias(names: Names, target: string): Builder {
    return this.#define(names, { kind: "alias", target: this.#existing(target) });
  }

  defaultRule(target: string, names?: readonly string[]): Builder {
    if (names === undefined) return this.#with({ fallback: this.#existing(target) });
    const undefinedNames = names.filter((name) => !this[DEFINITION].rules.has(name));
    return this.alias(undefinedNames, target);
  }

  before(name: string, body: Body, filter?: RuleFilter): Builder {
    return this.#with(addCallback(this[DEFINITION], "preChecks", name, body, filter));
  }

  limit(name: string, body: Body, filter?: RuleFilter): Builder {
    return this.#with(addCallback(this[DEFINITION], "limits", name, body, filter));
  }

  around(name: string, body: Body, filter?: RuleFilter): Builder {
    return this.#with(addCallback(this[DEFINITION], "arounds", name, body, filter));
  }

  after(name: string, body: Body, filter?: RuleFilter): Builder {
    const around: Body = (context, next, check) =>
      andThen((next as () => unknown)(), (answer) =>
        andThen(body(context, answer, check), (other) => (other === undefined ? answer : other)),
      );
    return this.around(name, around, filter);
  }

  skip(name: string, filter?: RuleFilter): Builder {
    return this.#with(skipCallback(this[DEFINITION], name, filter));
  }

  fields(rules: FieldRules): Builder {
    return this.#with({ fields: mergeFieldRules(this.name, this[DEFINITION].fields, rules) });
  }

  #define(names: Names, definition: RuleDefinition | AliasDefinition): Builder {
    const rules = new Map(this[DEFINITION].rules);
    for (const name of [names].flat()) rules.set(validName(name), definition);
    return this.#with({ rules });
  }

  #existing(rule: string): string {
    const { rules } = this[DEFINITION];
    if (rules.has(rule)) return rule;
    throw new UnknownRuleError(`Policy "${this.name}"`, rule, rules.keys());
  }

  #with(changes: Partial<Definition>): Builder {
    return new Builder({ ...this[DEFINITION], ...changes });
  }
}

function cacheOf(owner: string, options: RuleOptions | undefined): RuleOptions["cache"] {
  refuseUnknownOptions(owner, options, ["cache"]);
  checkCacheOptions(options?.cache);
  return options?.cache;
}

function validName(name: string): string {
  if (name !== "" && !name.includes(".")) return name;
  throw new DefinitionError(`"${name}" cannot name a policy or a rule: a name is not empty and has no dot.`);
}
