import { didYouMean } from "../did-you-mean.ts";
import { DefinitionError, UnknownRuleError } from "../errors.ts";
import type { FieldRules } from "../fields/field-types.ts";
import { mergeFieldRules } from "../fields/field-rules.ts";
import { andThen } from "../maybe-promise.ts";
import {
  DEFINITION,
  type AliasDefinition,
  type Body,
  type Callback,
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
  const builder = new Builder({
    name: validName(name),
    lineage: [name],
    key: options.key ?? "id",
    required: [],
    rules: new Map(),
    preChecks: [],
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
    const { lineage, key } = this[DEFINITION];
    return this.#with({ name: validName(name), lineage: [name, ...lineage], key: options.key ?? key });
  }

  requires(...keys: string[]): Builder {
    return this.#with({ required: [...this[DEFINITION].required, ...keys] });
  }

  rule(names: Names, body: Body, options?: RuleOptions): Builder {
    return this.#define(names, { kind: "rule", body, cache: options?.cache });
  }

  recordRule(names: Names, body: Body, options?: RuleOptions): Builder {
    return this.#define(names, { kind: "record", body, cache: options?.cache });
  }

  scope(name: string, body: Body): Builder {
    return this.#define(name, { kind: "scope", body });
  }

  alias(names: Names, target: string): Builder {
    const { rules } = this[DEFINITION];
    if (!rules.has(target)) throw new UnknownRuleError(`Policy "${this.name}"`, target, rules.keys());
    return this.#define(names, { kind: "alias", target });
  }

  defaultRule(target: string, names: readonly string[]): Builder {
    const undefinedNames = names.filter((name) => !this[DEFINITION].rules.has(name));
    return this.alias(undefinedNames, target);
  }

  before(name: string, body: Body, filter: RuleFilter = {}): Builder {
    return this.#with({ preChecks: [...this[DEFINITION].preChecks, this.#callback(name, body, filter)] });
  }

  around(name: string, body: Body, filter: RuleFilter = {}): Builder {
    return this.#with({ arounds: [...this[DEFINITION].arounds, this.#callback(name, body, filter)] });
  }

  after(name: string, body: Body, filter?: RuleFilter): Builder {
    const around: Body = (context, next, check) =>
      andThen((next as () => unknown)(), (answer) =>
        andThen(body(context, answer, check), (other) => (other === undefined ? answer : other)),
      );
    return this.around(name, around, filter);
  }

  skip(name: string, filter: RuleFilter = {}): Builder {
    const known = this.#callbackNames();
    if (!known.includes(name)) {
      throw new DefinitionError(`Policy "${this.name}" has no "${name}" to skip.${didYouMean(name, known)}`);
    }
    const skipped = (callback: Callback): Callback =>
      callback.name === name ? { ...callback, skips: [...callback.skips, filter] } : callback;
    const { preChecks, arounds } = this[DEFINITION];
    return this.#with({ preChecks: preChecks.map(skipped), arounds: arounds.map(skipped) });
  }

  fields(rules: FieldRules): Builder {
    return this.#with({ fields: mergeFieldRules(this.name, this[DEFINITION].fields, rules) });
  }

  #define(names: Names, definition: RuleDefinition | AliasDefinition): Builder {
    const rules = new Map(this[DEFINITION].rules);
    for (const name of [names].flat()) rules.set(validName(name), definition);
    return this.#with({ rules });
  }

  // Replacing a callback by reusing its name would silently drop a parent's check.
  #callback(name: string, body: Body, filter: RuleFilter): Callback {
    if (this.#callbackNames().includes(name)) {
      throw new DefinitionError(`Policy "${this.name}" already has "${name}". Skip it, or use another name.`);
    }
    return { name, owner: this.name, body, filter, skips: [] };
  }

  #callbackNames(): string[] {
    const { preChecks, arounds } = this[DEFINITION];
    return [...preChecks, ...arounds].map((callback) => callback.name);
  }

  #with(changes: Partial<Definition>): Builder {
    return new Builder({ ...this[DEFINITION], ...changes });
  }
}

function validName(name: string): string {
  if (name !== "" && !name.includes(".")) return name;
  throw new DefinitionError(`"${name}" cannot name a policy or a rule: a name is not empty and has no dot.`);
}
