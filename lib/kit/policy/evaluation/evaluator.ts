import type { CacheOptions } from "../caching/cache-store.ts";
import { stableKey } from "../caching/codec.ts";
import { memo } from "../caching/memo.ts";
import { throughStore, type StoreAccess } from "../caching/through-store.ts";
import type { CodeNode, DeferNode, Node } from "../conditions/node.ts";
import { prune } from "../conditions/prune.ts";
import type { Plan } from "../definition/plan.ts";
import { isPromise, then, type MaybePromise } from "../maybe-promise.ts";
import { Answer } from "./answer.ts";
import { judge } from "./judge.ts";
import { link } from "./link.ts";
import { RuleCheck } from "./rule-check.ts";
import { runBody, runPreChecks, type Screening } from "./run-rule.ts";
import { follow, type Trail } from "./trail.ts";

/** What a rule's own code said, before its deferrals are linked. */
interface Run {
  node: Node;
  preCheck: string | undefined;
  /** False when the tree is known to hold no deferral and no record rule. */
  open: boolean;
  answer: Answer | undefined;
}

export interface Surroundings extends StoreAccess {
  deferredPlan(from: Plan, deferral: DeferNode): Plan;
}

/** Runs rules for one context, each at most once. */
export class Evaluator {
  readonly context: object;
  readonly #surroundings: Surroundings;
  readonly #runs = new Map<Plan, MaybePromise<Run>>();
  #scopes: Map<Plan, MaybePromise<Screening>> | undefined;
  #values: Map<string, MaybePromise<{ value: unknown }>> | undefined;

  constructor(context: object, surroundings: Surroundings) {
    this.context = context;
    this.#surroundings = surroundings;
  }

  /** The answer if it is already there, at the cost of one look-up. */
  known(plan: Plan): Answer | undefined {
    return (this.#runs.get(plan) as Partial<Run> | undefined)?.answer;
  }

  answer(plan: Plan, trail: Trail): MaybePromise<Answer> {
    const run = memo(this.#runs, plan, () => this.#run(plan, trail));
    return isPromise(run)
      ? then(run, (done) => this.#finish(plan, done, trail))
      : this.#finish(plan, run, trail);
  }

  /** A named scope's body runs each time, because its options differ. Its pre-checks run once. */
  answerWith(plan: Plan, options: unknown, trail: Trail): MaybePromise<Answer> {
    const run = then(this.screenScope(plan), (screening) =>
      this.#runScreened(plan, screening, options, new RuleCheck(plan, this), trail),
    );
    return then(run, (done) => this.#finish(plan, done, trail));
  }

  screenScope(plan: Plan): MaybePromise<Screening> {
    this.#scopes ??= new Map();
    return memo(this.#scopes, plan, () => runPreChecks(plan, this.context, new RuleCheck(plan, this)));
  }

  async cached<Value>(
    key: unknown,
    compute: () => MaybePromise<Value>,
    options?: CacheOptions,
  ): Promise<Value> {
    const load = (): MaybePromise<Value> =>
      options === undefined
        ? compute()
        : throughStore(this.#surroundings, ["value", key, this.context], options, compute);
    this.#values ??= new Map();
    const box = await memo(this.#values, stableKey(key), () => then(load(), (value) => ({ value })));
    return box.value as Value;
  }

  #run(plan: Plan, trail: Trail): MaybePromise<Run> {
    const check = new RuleCheck(plan, this);
    const screening = runPreChecks(plan, this.context, check);
    return isPromise(screening)
      ? then(screening, (done) => this.#runScreened(plan, done, undefined, check, trail))
      : this.#runScreened(plan, screening, undefined, check, trail);
  }

  #runScreened(
    plan: Plan,
    screening: Screening,
    options: unknown,
    check: RuleCheck,
    trail: Trail,
  ): MaybePromise<Run> {
    const { context, verdict, preCheck } = screening;
    if (verdict !== undefined) {
      trail.work.ran = true;
      return { node: verdict, preCheck, open: false, answer: undefined };
    }
    if (plan.kind === "record")
      return { node: this.#perRecord(plan, context), preCheck, open: true, answer: undefined };
    return then(this.#body(plan, context, options, check, trail), (node) => ({
      node,
      preCheck,
      open: check.defers || plan.cache !== undefined,
      answer: undefined,
    }));
  }

  #body(plan: Plan, context: object, argument: unknown, check: RuleCheck, trail: Trail): MaybePromise<Node> {
    const run = (): MaybePromise<Node> => {
      trail.work.ran = true;
      return runBody(plan, context, argument, check);
    };
    if (plan.cache === undefined) return run();
    const callbacks = plan.arounds.map((around) => around.name);
    return throughStore(
      this.#surroundings,
      ["rule", plan.name, callbacks, context, argument],
      plan.cache,
      run,
    );
  }

  #perRecord(plan: Plan, context: object): CodeNode {
    const results = new Map<unknown, MaybePromise<Node>>();
    const waited = new WeakSet<object>();
    return {
      op: "code",
      judge: (record, outer) => {
        const key = identify(record);
        const trail = follow(outer, plan, key);
        const result = memo(results, key, () =>
          this.#body(plan, context, record, new RuleCheck(plan, this), trail),
        );
        // An object that cannot be compared by content may change unnoticed. It is kept only when it had to be
        // waited for, since `prepare` would be of no use otherwise.
        if (key === record && !isPromise(result) && !waited.has(record)) results.delete(key);
        if (key === record && isPromise(result)) waited.add(record);
        const linked = then(result, (node) => this.#link(plan, node, trail));
        return then(linked, (node) => judge(prune(node), record, trail));
      },
    };
  }

  #finish(plan: Plan, run: Run, trail: Trail): MaybePromise<Answer> {
    if (run.answer !== undefined) return run.answer;
    if (!run.open) return conclude(plan, run, run.node);
    return then(this.#link(plan, run.node, follow(trail, plan)), (node) => conclude(plan, run, node));
  }

  #link(plan: Plan, node: Node, trail: Trail): MaybePromise<Node> {
    return link(node, trail, (deferral) =>
      this.answer(this.#surroundings.deferredPlan(plan, deferral), trail),
    );
  }
}

function conclude({ policy, rule }: Plan, run: Run, node: Node): Answer {
  const { name, lineage } = policy;
  return (run.answer ??= new Answer(
    { op: "rule", part: prune(node), policy: name, rule, lineage, preCheck: run.preCheck },
    run.open,
  ));
}

/** By content, so that two copies of a row share an answer and a changed row gets a new one. */
function identify(record: object): unknown {
  try {
    return stableKey(record);
  } catch {
    return record;
  }
}
