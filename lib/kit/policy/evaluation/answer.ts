import { compile } from "../conditions/compile.ts";
import { contains, type Judgement, type Node, type RuleNode } from "../conditions/node.ts";
import { constantOf, prune } from "../conditions/prune.ts";
import { TRUE, type Test } from "../conditions/truth.ts";
import { MissingRecordError, NotPreparedError, PolicyError } from "../errors.ts";
import { abandon, isPending, isPromise, type MaybePromise } from "../maybe-promise.ts";
import { isObject, type PlainObject } from "../plain-object.ts";
import { testOnce } from "./first-test.ts";
import { judge } from "./judge.ts";
import { withoutLimits } from "./limits.ts";
import { UNWATCHED, type Trail } from "./trail.ts";

/** What a rule says for one context, ready to be applied to any number of records. */
export class Answer {
  /** Linked and pruned. */
  declare readonly tree: RuleNode;
  /** Set when no record could change the answer. */
  declare readonly constant: boolean | undefined;
  /** Whether a record rule is involved. */
  declare readonly runsCode: boolean;
  /** Compiled for the second record. Null after the first. */
  #test: Test | null | undefined;

  /** `varies` spares looking for a constant answer, when the caller knows that there is none. */
  constructor(tree: RuleNode, mayRunCode: boolean, varies = false) {
    this.tree = tree;
    this.constant = varies ? undefined : constantOf(tree.part);
    this.runsCode = mayRunCode && contains(tree, isCode);
  }

  get name(): string {
    return `${this.tree.policy}.${this.tree.rule}`;
  }

  allows(record: unknown, trail: Trail = UNWATCHED): boolean {
    const test = this.#test;
    if (test && isObject(record)) return test(record) === TRUE;
    if (this.constant !== undefined) return this.constant;
    if (record === undefined) return this.#withoutRecord().constant!;
    if (this.runsCode) return now(this.judge(record, trail), this.name).truth === TRUE;
    const subject = this.#subject(record);
    this.#test = test === undefined ? null : compile(this.tree.part);
    return (this.#test === null ? testOnce(this.tree.part, subject) : this.#test(subject)) === TRUE;
  }

  judge(record: unknown, trail: Trail): MaybePromise<Judgement> {
    // A promise has none of a record's fields, so `!record.locked` would hold for it.
    if (isPromise(record))
      throw new PolicyError(`"${this.name}" was given a promise as its record. Await it.`);
    if (record === undefined && this.constant === undefined)
      return this.#withoutRecord().judge(record, trail);
    return judge(this.tree, this.constant === undefined ? this.#subject(record) : {}, trail);
  }

  #withoutRecord(): Answer {
    const answer = new Answer(prune(withoutLimits(this.tree)) as RuleNode, false);
    if (answer.constant !== undefined) return answer;
    throw new MissingRecordError(this.name);
  }

  #subject(record: unknown): PlainObject {
    if (isObject(record)) return record;
    throw new MissingRecordError(this.name);
  }
}

function isCode(node: Node): boolean {
  return node.op === "code";
}

/** The value, for a caller that cannot wait. */
export function now<Value>(value: MaybePromise<Value>, rule: string): Value {
  if (!isPending(value)) return value;
  abandon(value);
  throw new NotPreparedError(rule);
}
