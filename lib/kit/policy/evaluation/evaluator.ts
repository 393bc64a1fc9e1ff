import { memo, remember } from "../caching/memo.ts";
import { SmallMap } from "../caching/small-map.ts";
import { throughStore, type StoreAccess } from "../caching/through-store.ts";
import type { CodeNode, Node } from "../conditions/node.ts";
import { prune } from "../conditions/prune.ts";
import type { Plan } from "../definition/plan.ts";
import { isPending, andThen, type MaybePromise } from "../maybe-promise.ts";
import { now, type Answer } from "./answer.ts";
import { CachedValues } from "./cached-values.ts";
import type { Deferral } from "./deferral.ts";
import { judge } from "./judge.ts";
import { link } from "./link.ts";
import { evaluatorFor, type Variant } from "./other-contexts.ts";
import { identify, RecordResults } from "./record-results.ts";
import { RuleCheck } from "./rule-check.ts";
import { conclude, limited, runOf, type Run } from "./run.ts";
import { runBare, runBody, runPreChecks, type Screening } from "./run-rule.ts";
import { follow, UNWATCHED, type Trail } from "./trail.ts";

export interface Surroundings extends StoreAccess {
  deferredPlan(from: Plan, deferral: Deferral): Plan;
  onRun(plan: Plan): void;
}

/** Runs rules for one context, each at most once. */
export class Evaluator {
  declare readonly context: object;
  readonly #surroundings: Surroundings;
  readonly #runs = new SmallMap<Plan, MaybePromise<Run>>();
  #scopes: Map<Plan, MaybePromise<Screening>> | undefined;
  #values: CachedValues | undefined;
  #variant: Variant<Evaluator> | undefined;

  constructor(context: object, surroundings: Surroundings) {
    this.context = context;
    this.#surroundings = surroundings;
  }

  /** The answer if it is already there, at the cost of one look-up. */
  known(plan: Plan): Answer | undefined {
    return (this.#runs.get(plan) as Partial<Run> | undefined)?.answer;
  }

  hasRun(plan: Plan): boolean {
    return this.#runs.get(plan) !== undefined;
  }

  answer(plan: Plan, trail: Trail): MaybePromise<Answer> {
    const run = this.#runs.get(plan) ?? remember<Plan, Run>(this.#runs, plan, this.#run(plan, trail));
    return this.#finish(plan, trail, run);
  }

  /** `answer`, by a shorter way where there is one, for a rule that has not run and that nobody watches. */
  firstAnswer(plan: Plan): Answer {
    if (!plan.isBare) return now(this.answer(plan, UNWATCHED), plan.name);
    this.#surroundings.onRun(plan);
    const check = new RuleCheck(plan, this);
    const node = runBare(plan, this.context, undefined, check);
    if (isPending(node) || check.defers) {
      const run = remember<Plan, Run>(this.#runs, plan, runOf(plan, check, node));
      return now(this.#finish(plan, UNWATCHED, run), plan.name);
    }
    const run: Run = { node, preCheck: undefined, open: false, answer: undefined };
    this.#runs.set(plan, run);
    return conclude(plan, run, node);
  }

  /** A named scope's body runs each time, because its options differ. Its pre-checks run once. */
  answerWith(plan: Plan, options: unknown, trail: Trail): MaybePromise<Answer> {
    const run = this.#runScreened(plan, options, new RuleCheck(plan, this), trail, this.screenScope(plan));
    return this.#finish(plan, trail, run);
  }

  screenScope(plan: Plan): MaybePromise<Screening> {
    this.#surroundings.onRun(plan);
    this.#scopes ??= new Map();
    return memo(this.#scopes, plan, () => runPreChecks(plan, this.context, new RuleCheck(plan, this)));
  }

  get values(): CachedValues {
    return (this.#values ??= new CachedValues(this.#surroundings));
  }

  #run(plan: Plan, trail: Trail): MaybePromise<Run> {
    this.#surroundings.onRun(plan);
    const check = new RuleCheck(plan, this);
    return this.#runScreened(plan, undefined, check, trail, runPreChecks(plan, this.context, check));
  }

  #runScreened(
    plan: Plan,
    options: unknown,
    check: RuleCheck,
    trail: Trail,
    screening: MaybePromise<Screening>,
  ): MaybePromise<Run> {
    if (isPending(screening))
      return andThen(screening, this.#runScreened.bind(this, plan, options, check, trail));
    check.context = screening.context;
    const run = this.#runRule(plan, options, check, trail, screening);
    return plan.limits.length === 0 || screening.forced ? run : limited(plan, check, run);
  }

  #runRule(
    plan: Plan,
    options: unknown,
    check: RuleCheck,
    trail: Trail,
    screening: Screening,
  ): MaybePromise<Run> {
    const { context, verdict, preCheck } = screening;
    if (verdict !== undefined) {
      trail.work.ran = true;
      return { node: verdict, preCheck, open: false, answer: undefined };
    }
    if (plan.kind === "record") {
      return { node: this.#perRecord(plan, context), preCheck, open: true, answer: undefined };
    }
    return runOf(plan, check, this.#body(plan, context, options, check, trail));
  }

  #body(plan: Plan, context: object, argument: unknown, check: RuleCheck, trail: Trail): MaybePromise<Node> {
    if (plan.cache === undefined) return runBody(plan, context, argument, check, trail);
    const key = ["rule", plan.name, plan.arounds.map((around) => around.name), context, argument];
    return throughStore(
      this.#surroundings,
      key,
      plan.cache,
      runBody.bind(undefined, plan, context, argument, check, trail),
    );
  }

  #perRecord(plan: Plan, context: object): CodeNode {
    const results = new RecordResults();
    return {
      op: "code",
      judge: (record, outer: Trail) => {
        const key = identify(record);
        const trail = follow(outer, plan, this.context, key);
        const result = results.get(key, () =>
          this.#body(plan, context, record, new RuleCheck(plan, this, context, record), trail),
        );
        const linked = andThen(result, (node) => this.#link(plan, node, trail));
        return andThen(linked, (node) => judge(prune(node), record, trail));
      },
    };
  }

  #finish(plan: Plan, trail: Trail, run: MaybePromise<Run>): MaybePromise<Answer> {
    if (isPending(run)) return andThen(run, this.#finish.bind(this, plan, trail));
    if (run.answer !== undefined) return run.answer;
    if (!run.open) return conclude(plan, run, run.node);
    return andThen(
      this.#link(plan, run.node, follow(trail, plan, this.context)),
      conclude.bind(undefined, plan, run),
    );
  }

  #link(plan: Plan, node: Node, trail: Trail): MaybePromise<Node> {
    return link(node, trail, (deferral) => {
      const other = this.#surroundings.deferredPlan(plan, deferral);
      const evaluator = deferral.context === undefined ? this : this.#within(deferral.context, other);
      return other.kind === "scope"
        ? evaluator.answerWith(other, deferral.options, trail)
        : evaluator.answer(other, trail);
    });
  }

  #within(context: object, plan: Plan): Evaluator {
    this.#variant ??= { changes: {}, depth: 0, known: new Map() };
    return evaluatorFor(this.#variant, context, plan.name, (variant) => {
      const evaluator = new Evaluator({ ...this.context, ...context }, this.#surroundings);
      evaluator.#variant = variant;
      return evaluator;
    });
  }
}
