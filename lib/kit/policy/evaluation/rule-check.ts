import type { Cached } from "../caching/cache-store.ts";
import { because, wrap } from "../conditions/condition.ts";
import { contains, type DeferNode, type Node } from "../conditions/node.ts";
import type { DeferOptions } from "../definition/check-types.ts";
import { definitionOf } from "../definition/definition.ts";
import type { Plan } from "../definition/plan.ts";
import type { AnyPolicy } from "../definition/policy-types.ts";
import { ConditionError, InvalidResultError } from "../errors.ts";
import type { Evaluator } from "./evaluator.ts";

type Options = DeferOptions<unknown, string, object>;

/** The last argument of a rule. Its functions are getters, so that a rule that uses none pays for none. */
export class RuleCheck {
  readonly policy: string;
  readonly rule: string;
  /** As the running code sees it, with what pre-checks have added. */
  context: object;
  readonly #record: object | undefined;
  readonly #evaluator: Evaluator;
  #deferrals: DeferNode[] | undefined;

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
      if (typeof target === "string") return this.#defer(undefined, target, ruleOrOptions as Options);
      definitionOf(target);
      return this.#defer(target, ruleOrOptions as string, options);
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
      `"${this.policy}.${this.rule}" calls allowedTo("${lost.rule}") and leaves it out of its answer. ` +
        "Return it, alone or inside allOf(), anyOf() or not().",
    );
  }

  #defer(policy: AnyPolicy | undefined, rule: string, options: Options = {}): unknown {
    const deferral: DeferNode = { op: "defer", policy, rule };
    if ("record" in options) deferral.record = options.record;
    (this.#deferrals ??= []).push(deferral);
    if (!("via" in options)) return wrap(because(deferral, options.code, options.details));
    if (options.via === undefined || "record" in options) {
      throw new ConditionError(
        `allowedTo("${rule}") takes either a relation's name as "via", or a "record".`,
      );
    }
    return wrap(because({ op: "is", field: options.via, part: deferral }, options.code, options.details));
  }
}

function isOutside(tree: Node, sought: Node): boolean {
  return !contains(tree, (node) => node === sought);
}
