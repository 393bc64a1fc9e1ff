import type { CacheStore } from "../caching/cache-store.ts";
import { SmallMap } from "../caching/small-map.ts";
import { TRUE } from "../conditions/truth.ts";
import { allowed, denied, type Cause, type Decision, type Wording } from "../decisions/decision.ts";
import { createWording } from "../decisions/messages.ts";
import { denialClassOf, NotAuthorizedError } from "../decisions/not-authorized-error.ts";
import type { Plan } from "../definition/plan.ts";
import { PolicyError } from "../errors.ts";
import { now, type Answer } from "../evaluation/answer.ts";
import type { Deferral } from "../evaluation/deferral.ts";
import { Evaluator, type Surroundings } from "../evaluation/evaluator.ts";
import { causesOf } from "../evaluation/judge.ts";
import { startTrail, UNWATCHED, type Trail } from "../evaluation/trail.ts";
import { PartialRows } from "../include/partial-rows.ts";
import { testHooks } from "../test-hooks.ts";
import type { AuthorizerOptions } from "./authorizer-types.ts";
import type { DecisionEvent, PolicyEvent } from "./events.ts";
import { findDeferredPlan, findPlan, takesNamesAsTheyAre } from "./lookup.ts";
import type { Registry } from "./registry.ts";

/** One authorizer's workings: from a name to a plan, to an answer, to a decision and its event. */
export class Session implements Surroundings {
  declare readonly registry: Registry;
  declare readonly options: AuthorizerOptions;
  declare readonly store: CacheStore | undefined;
  declare readonly evaluator: Evaluator;
  /** By full name, the answers that `can` has needed more than once, as it does for a list. */
  #repeated: SmallMap<string, Answer> | undefined;
  #used: Set<string> | undefined;
  /** The session that this one came from by `with`, since the same rows may be put to both. */
  readonly #first: Session;
  #partialRows: PartialRows | undefined;

  constructor(
    registry: Registry,
    context: object,
    options: AuthorizerOptions,
    from?: Session,
    evaluator?: Evaluator,
  ) {
    this.#first = from === undefined ? this : from.#first;
    this.registry = registry;
    this.options = options;
    this.store = options.store;
    this.evaluator = evaluator ?? new Evaluator(context, this);
  }

  get observed(): boolean {
    return this.options.onEvent !== undefined || testHooks.current !== undefined;
  }

  get wording(): Wording {
    return createWording(this.options.messages, this.options.locale, this.options.nestedMessages);
  }

  get partialRows(): PartialRows {
    return (this.#first.#partialRows ??= new PartialRows());
  }

  /** A rule or a named scope. */
  plan(name: string, record?: unknown): Plan {
    const known = takesNamesAsTheyAre(this.options) ? this.registry.plans.get(name) : undefined;
    return known ?? findPlan(this.registry, this.options, name, record);
  }

  rulePlan(name: string, record?: unknown): Plan {
    return askable(this.plan(name, record));
  }

  deferredPlan(from: Plan, deferral: Deferral): Plan {
    const plan = findDeferredPlan(this.registry, this.options, from, deferral);
    refuseStrayOptions(plan, deferral.options);
    return from.kind === "scope" ? plan : askable(plan);
  }

  onRun({ policy: { name } }: Plan): void {
    const { onFirstUse } = this.options;
    if (onFirstUse === undefined || this.#used?.has(name)) return;
    (this.#used ??= new Set()).add(name);
    onFirstUse({ type: "firstUse", policy: name });
  }

  answerNow(plan: Plan, scopeOptions?: unknown, trail: Trail = UNWATCHED): Answer {
    const { evaluator } = this;
    if (plan.kind === "scope") return now(evaluator.answerWith(plan, scopeOptions, trail), plan.name);
    refuseStrayOptions(plan, scopeOptions);
    return evaluator.known(plan) ?? now(evaluator.answer(plan, trail), plan.name);
  }

  can(name: string, record: unknown): boolean {
    if (this.observed) return this.#canObserved(name, record);
    return this.allows(this.#repeated?.get(name) ?? this.#answerTo(name, record), record);
  }

  allows(answer: Answer, record: unknown, trail?: Trail): boolean {
    if (!answer.allows(record, trail)) return false;
    this.#vouchFor(answer, record);
    return true;
  }

  #vouchFor(answer: Answer, record: unknown): void {
    this.#first.#partialRows?.refuseDoubtfulGrant(answer, record);
  }

  #answerTo(name: string, record: unknown): Answer {
    const plan = this.rulePlan(name, record);
    if (!this.evaluator.hasRun(plan)) return this.evaluator.firstAnswer(plan);
    const known = this.answerNow(plan);
    if (name === plan.name) (this.#repeated ??= new SmallMap()).set(name, known);
    return known;
  }

  #canObserved(name: string, record: unknown): boolean {
    const plan = this.rulePlan(name, record);
    const [trail, started] = [startTrail(), performance.now()];
    const verdict = this.allows(this.answerNow(plan, undefined, trail), record, trail);
    this.#report("can", plan, name, record, verdict, trail, started);
    return verdict;
  }

  /** The causes of a denial, or none. */
  async ask(method: DecisionEvent["method"], plan: Plan, name: string, record: unknown): Promise<Cause[]> {
    const [trail, started] = [startTrail(), performance.now()];
    const answer = this.evaluator.known(plan) ?? (await this.evaluator.answer(plan, trail));
    const judgement =
      !answer.runsCode && answer.allows(record) ? undefined : await answer.judge(record, trail);
    const causes = judgement === undefined || judgement.truth === TRUE ? [] : causesOf(judgement);
    if (causes.length === 0) this.#vouchFor(answer, record);
    this.#report(method, plan, name, record, causes.length === 0, trail, started);
    return causes;
  }

  /** `ask`, for a caller that cannot wait. */
  askNow(method: DecisionEvent["method"], plan: Plan, name: string, record: unknown): Cause[] {
    const [trail, started] = [startTrail(), performance.now()];
    const answer = this.answerNow(plan, undefined, trail);
    const causes = causesOf(now(answer.judge(record, trail), plan.name));
    if (causes.length === 0) this.#vouchFor(answer, record);
    this.#report(method, plan, name, record, causes.length === 0, trail, started);
    return causes;
  }

  decision(causes: readonly Cause[]): Decision {
    return causes.length === 0 ? allowed() : denied(causes, this.wording);
  }

  refusal(policy: string, name: string, causes: readonly Cause[]): NotAuthorizedError {
    const Denial = denialClassOf(causes) ?? NotAuthorizedError;
    return new Denial({ policy, rule: ruleIn(name), decision: this.decision(causes) });
  }

  emit(event: PolicyEvent): void {
    this.options.onEvent?.(event);
    testHooks.current?.observe(event);
  }

  onStoreError(error: unknown): void {
    this.emit({ type: "storeError", error });
  }

  #report(
    method: DecisionEvent["method"],
    plan: Plan,
    name: string,
    record: unknown,
    verdict: boolean,
    trail: Trail,
    started: number,
  ): void {
    if (!this.observed) return;
    const timing = { cached: !trail.work.ran, durationMs: performance.now() - started };
    const policy = plan.policy.name;
    this.emit({ type: "decision", method, policy, rule: ruleIn(name), record, allowed: verdict, ...timing });
  }
}

export function ruleIn(name: string): string {
  return name.slice(name.indexOf(".") + 1);
}

function refuseStrayOptions(plan: Plan, options: unknown): void {
  if (options === undefined || plan.kind === "scope") return;
  throw new PolicyError(`"${plan.name}" is a rule, and only a named scope takes options.`);
}

function askable(plan: Plan): Plan {
  if (plan.kind !== "scope") return plan;
  throw new PolicyError(`"${plan.name}" is a named scope, not a rule. Use scope() or filter().`);
}
