import type { Cached } from "../caching/cache-store.ts";
import { because, wrap } from "../conditions/condition.ts";
import { contains, join, type Node } from "../conditions/node.ts";
import type { DeferOptions } from "../definition/check-types.ts";
import { definitionOf } from "../definition/definition.ts";
import type { Plan } from "../definition/plan.ts";
import type { AnyPolicy } from "../definition/rule-types.ts";
import { ConditionError, InvalidResultError } from "../errors.ts";
import { refuseUnknownOptions } from "../options.ts";
import { isObject } from "../plain-object.ts";
import type { CachedValues } from "./cached-values.ts";
import type { Deferral } from "./deferral.ts";

type Options = DeferOptions<unknown, string, object> & { options?: unknown };

/** What a check needs of the evaluator that runs it. */
interface Evaluator {
  readonly context: object;
  readonly values: CachedValues;
}

const OPTIONS = ["via", "record", "code", "details", "context", "options"];

/** The last argument of a rule. Its functions are getters, so that a rule that uses none pays for none. */
export class RuleCheck {
  declare readonly policy: string;
  declare readonly rule: string;
  /** As the running code sees it, with what pre-checks have added. */
  declare context: object;
  readonly #record: object | undefined;
  readonly #evaluator: Evaluator;
  #deferrals: Deferral[] | undefined;

  constructor(plan: Plan, evaluator: Evaluator, context: object = evaluator.context, record?: object) {
    this.policy = plan.policy.name;
    this.rule = plan.rule;
    this.context = context;
    this.#record = record;
    this.#evaluator = evaluator;
  }

  get cached(): Cached {
    const seen = { policy: this.policy, context: this.context, record: this.#record };
    return (key, compute, options) => this.#evaluator.values.get({ ...seen, key }, compute, options);
  }

  get allowedTo(): (
    target: string | AnyPolicy,
    ruleOrOptions?: string | Options,
    options?: Options,
  ) => unknown {
    return (target, ruleOrOptions, options) => {
      if (typeof target === "string") {
        refuseUnknownOptions("The third argument of allowedTo()", options, []);
        return this.#defer(undefined, target, ruleOrOptions as Options);
      }
      definitionOf(target);
      return this.#defer(target, ruleOrOptions as string, options);
    };
  }

  get hasRole(): (roles: string | readonly string[], options?: Pick<Options, "code" | "details">) => unknown {
    return (roles, options = {}) => {
      refuseUnknownOptions("hasRole()", options, ["code", "details"]);
      const held = [roles]
        .flat()
        .map((rule) => this.#note({ op: "defer", policy: undefined, rule, role: true }));
      return wrap(because(join("or", held), options.code, options.details));
    };
  }

  get defers(): boolean {
    return this.#deferrals !== undefined;
  }

  /** A deferral is an object, so `allowedTo("a") && …` or `if (allowedTo("a"))` would grant without asking. */
  assertDeferralsUsed(result: Node): void {
    const lost = this.#deferrals?.find(isOutside.bind(undefined, result));
    if (lost === undefined) return;
    throw new InvalidResultError(
      `"${this.policy}.${this.rule}" calls ${lost.role ? "hasRole" : "allowedTo"}("${lost.rule}") and leaves it out of its answer. ` +
        "Return it, alone or inside allOf(), anyOf() or not().",
    );
  }

  #defer(policy: AnyPolicy | undefined, rule: string, options: Options = {}): unknown {
    const call = `allowedTo("${rule}")`;
    refuseUnknownOptions(call, options, OPTIONS);
    const deferral = this.#note({ op: "defer", policy, rule });
    if ("record" in options) deferral.record = options.record;
    if ("options" in options) deferral.options = options.options;
    if ("context" in options) {
      // Passing over it would ask about the present user instead.
      if (!isObject(options.context)) throw new ConditionError(`${call} takes an object as "context".`);
      deferral.context = { ...options.context };
    }
    if (!("via" in options)) return wrap(because(deferral, options.code, options.details));
    if (options.via === undefined || "record" in options) {
      throw new ConditionError(`${call} takes either a relation's name as "via", or a "record".`);
    }
    return wrap(because({ op: "is", field: options.via, part: deferral }, options.code, options.details));
  }

  #note(deferral: Deferral): Deferral {
    (this.#deferrals ??= []).push(deferral);
    return deferral;
  }
}

function isOutside(tree: Node, sought: Node): boolean {
  return !contains(tree, (node) => node === sought);
}
