//   const auth = createAuthorizer([post], { user });
//   auth.can("post.update", record);

import type { CacheOptions } from "../caching/cache-store.ts";
import { authorizeChange } from "../changes/authorize-change.ts";
import type { ChangeOptions } from "../changes/foreign-keys.ts";
import { toScope, type Scope } from "../conditions/to-prisma.ts";
import type { Decision } from "../decisions/decision.ts";
import { explain, type Explanation } from "../decisions/explain.ts";
import { planOf } from "../definition/plan.ts";
import type { AnyPolicy } from "../definition/rule-types.ts";
import { NoScopeError } from "../errors.ts";
import { startTrail } from "../evaluation/trail.ts";
import { createFields } from "../fields/create-fields.ts";
import type { Fields } from "../fields/field-types.ts";
import { includeFor } from "../include/include-rules.ts";
import type { MaybePromise } from "../maybe-promise.ts";
import { takeSnapshot } from "../snapshot/take-snapshot.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { assertCan, assertCannot } from "./assertions.ts";
import { checkOptions, mergeOptions, refuseOptionsOfCheck, shareAnswers } from "./authorizer-options.ts";
import type { Authorizer, AuthorizerOptions, RuleRequest } from "./authorizer-types.ts";
import { findAskedPolicy } from "./lookup.ts";
import { registryOf } from "./registry.ts";
import type { ContextOf } from "./rule-names.ts";
import { ruleIn, Session } from "./session.ts";

const NO_OPTIONS: AuthorizerOptions = {};

/** Make one per request and user. It runs no rule until one is asked, and then remembers the answer. */
export function createAuthorizer<P extends AnyPolicy>(
  policies: readonly P[],
  context: NoInfer<ContextOf<P>>,
  options: AuthorizerOptions = NO_OPTIONS,
): Authorizer<P> {
  if (options !== NO_OPTIONS) checkOptions(options);
  return new Untyped(new Session(registryOf(policies), context, options)) as unknown as Authorizer<P>;
}

/** `Authorizer` without its types. */
class Untyped {
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  get context(): object {
    return this.#session.evaluator.context;
  }

  can(name: string, record?: unknown, extra?: unknown): boolean {
    if (extra !== undefined) refuseOptionsOfCheck(name, extra);
    return this.#session.can(name, record);
  }

  cannot(name: string, record?: unknown, extra?: unknown): boolean {
    return !this.can(name, record, extra);
  }

  async decide(name: string, record?: unknown, extra?: unknown): Promise<Decision> {
    refuseOptionsOfCheck(name, extra);
    const session = this.#session;
    return session.decision(await session.ask("decide", session.rulePlan(name, record), name, record));
  }

  async authorize(name: string, record?: unknown, extra?: unknown): Promise<unknown> {
    refuseOptionsOfCheck(name, extra);
    const session = this.#session;
    const plan = session.rulePlan(name, record);
    const causes = await session.ask("authorize", plan, name, record);
    if (causes.length > 0) throw session.refusal(plan.policy.name, name, causes);
    return record;
  }

  authorizeChange(
    name: string,
    record: unknown,
    changes: unknown,
    options?: ChangeOptions,
  ): Promise<unknown> {
    return authorizeChange(this.#session, name, record, changes, options);
  }

  assertCan(name: string, record?: unknown, extra?: unknown): unknown {
    refuseOptionsOfCheck(name, extra);
    assertCan(this.#session, name, record);
    return record;
  }

  assertCannot(name: string, record?: unknown, extra?: unknown): void {
    refuseOptionsOfCheck(name, extra);
    assertCannot(this.#session, name, record);
  }

  async screen(name: string): Promise<void> {
    const answer = await this.#session.evaluator.answer(this.#session.rulePlan(name), startTrail());
    if (answer.constant === false) await this.authorize(name);
  }

  async prepare(...requests: RuleRequest[]): Promise<void> {
    const session = this.#session;
    const prepare = async (name: string, record?: object): Promise<void> => {
      const trail = startTrail();
      const plan = session.plan(name, record);
      if (plan.kind === "scope") return void (await session.evaluator.screenScope(plan));
      const answer = await session.evaluator.answer(plan, trail);
      if (answer.runsCode && record !== undefined) await answer.judge(record, trail);
    };
    await Promise.all(
      requests.flatMap((request) => {
        if (typeof request === "string") return prepare(request);
        const [name, records] = request;
        // With no records the rule's pre-checks must still be ready, or an empty list would fail its page.
        return records.length === 0 && name.includes(".")
          ? prepare(name)
          : records.map((one) => prepare(name, one));
      }),
    );
  }

  scope(name: string, options?: unknown): Scope {
    const session = this.#session;
    const plan = session.plan(name);
    if (plan.kind === "record") throw new NoScopeError(plan.name);
    const scope = toScope(session.answerNow(plan, options).tree, plan.policy.key, plan.name);
    session.emit({ type: "scope", policy: plan.policy.name, rule: ruleIn(name) });
    return scope;
  }

  include(...names: string[]): object {
    return includeFor(this.#session, names);
  }

  filter(name: string, records: readonly object[], options?: unknown): object[] {
    const session = this.#session;
    // A bare name is looked up per record, since the list may mix policies.
    if (!name.includes(".") && session.options.policy === undefined) {
      return records.filter((record) => this.#filterBy(name, [record], options, record).length > 0);
    }
    return this.#filterBy(name, records, options);
  }

  fields(policy: string): Fields {
    const session = this.#session;
    return createFields(session, findAskedPolicy(session.registry, session.options, policy));
  }

  snapshot(...requests: RuleRequest[]): Snapshot {
    return takeSnapshot(this.#session, requests);
  }

  async explain(name: string, record?: unknown, extra?: unknown): Promise<Explanation> {
    refuseOptionsOfCheck(name, extra);
    const session = this.#session;
    const trail = startTrail();
    const answer = await session.evaluator.answer(session.rulePlan(name, record), trail);
    return explain(await answer.judge(record, trail), session.wording);
  }

  rules(): string[] {
    const session = this.#session;
    return [...session.registry.byName.values()].flatMap((policy) =>
      [...policy.rules.keys()]
        .filter((rule) => planOf(policy, rule).kind !== "scope")
        .map((rule) => `${policy.name}.${rule}`),
    );
  }

  cached<Value>(key: unknown, compute: () => MaybePromise<Value>, options?: CacheOptions): Promise<Value> {
    const { values, context } = this.#session.evaluator;
    return values.get({ policy: null, key, context, record: undefined }, compute, options);
  }

  with({ context, ...changes }: AuthorizerOptions & { context?: object }): Untyped {
    const { registry, options, evaluator } = this.#session;
    const merged = mergeOptions(options, changes);
    const sameAnswers = context === undefined && shareAnswers(options, merged);
    const extended = { ...evaluator.context, ...context };
    return new Untyped(
      new Session(registry, extended, merged, this.#session, sameAnswers ? evaluator : undefined),
    );
  }

  #filterBy(name: string, records: readonly object[], options: unknown, sample?: object): object[] {
    const session = this.#session;
    const plan = session.plan(name, sample);
    const answer = session.answerNow(plan, options);
    const passing = records.filter((record) => session.allows(answer, record));
    session.emit({ type: "scope", policy: plan.policy.name, rule: ruleIn(name) });
    return passing;
  }
}
