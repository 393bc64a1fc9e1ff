// The slow way to an answer, which also says why. `can` uses the compiled closures instead whenever it can.

import { compile, relatedRecord } from "../conditions/compile.ts";
import type { BecauseNode, Judgement, Node, RuleNode } from "../conditions/node.ts";
import { FALSE, TRUE } from "../conditions/truth.ts";
import type { Cause } from "../decisions/decision.ts";
import { mapAll, andThen, type MaybePromise } from "../maybe-promise.ts";
import type { PlainObject } from "../plain-object.ts";
import type { Trail } from "./trail.ts";

export function judge(node: Node, record: PlainObject, trail: Trail): MaybePromise<Judgement> {
  const from = (part: Node, subject: PlainObject): MaybePromise<Judgement> =>
    andThen(judge(part, subject, trail), (inner) => ({
      node,
      truth: node.op === "not" ? TRUE - inner.truth : inner.truth,
      parts: [inner],
    }));

  switch (node.op) {
    case "because":
    case "rule":
    case "not":
      return from(node.part, record);
    case "is": {
      const related = relatedRecord(record, node.field);
      return related === null ? { node, truth: FALSE, parts: [] } : from(node.part, related);
    }
    case "and":
    case "or": {
      const pick = node.op === "and" ? Math.min : Math.max;
      return andThen(
        mapAll(node.parts, (part) => judge(part, record, trail)),
        (parts) => ({ node, truth: parts.map((part) => part.truth).reduce((a, b) => pick(a, b)), parts }),
      );
    }
    case "code":
      return node.judge(record, trail);
    default:
      return { node, truth: compile(node)(record), parts: [] };
  }
}

/** The reasons of a rule's judgement. Each failed rule gives at least one. */
export function causesOf(judgement: Judgement): Cause[] {
  return collect(judgement, judgement.node as RuleNode);
}

function collect({ node, truth, parts }: Judgement, outer: RuleNode): Cause[] {
  // What failed under a `not` is what the rule wanted.
  if (truth === TRUE || node.op === "not") return [];
  const origin = node.op === "rule" ? node : outer;
  const causes = distinct(parts.flatMap((part) => collect(part, origin)));
  if (node.op === "because") return [{ origin, label: node, causes }];
  if (node.op !== "rule") return causes;
  return causes.length === 0
    ? [{ origin, label: undefined, causes }]
    : causes.map((cause) => handOn(node, cause));
}

function handOn(rule: RuleNode, cause: Cause): Cause {
  const isOwn = cause.origin.policy === rule.policy && cause.origin.rule === rule.rule;
  return isOwn ? cause : { ...cause, through: [rule, ...(cause.through ?? [])] };
}

function distinct(causes: Cause[]): Cause[] {
  return causes.filter((cause, index) => causes.findIndex((other) => alike(cause, other)) === index);
}

function alike(left: Cause, right: Cause): boolean {
  const sameLabel = (a?: BecauseNode, b?: BecauseNode): boolean =>
    a?.code === b?.code && a?.details === b?.details;
  return (
    left === right ||
    (left.origin.policy === right.origin.policy &&
      left.origin.rule === right.origin.rule &&
      sameLabel(left.label, right.label) &&
      left.causes.length + right.causes.length === 0)
  );
}
