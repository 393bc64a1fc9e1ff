import { ALL, join, NONE, UNDECIDED, type Node } from "../conditions/node.ts";
import { FALSE, TRUE } from "../conditions/truth.ts";
import type { Cause } from "../decisions/decision.ts";
import { mapAll, andThen, type MaybePromise } from "../maybe-promise.ts";
import type { Answer } from "./answer.ts";
import type { Deferral } from "./deferral.ts";
import { causesOf } from "./judge.ts";
import type { Trail } from "./trail.ts";

/** Replaces each deferral with the tree of the rule that it names. */
export function link(
  node: Node,
  trail: Trail,
  answerTo: (deferral: Deferral) => MaybePromise<Answer>,
): MaybePromise<Node> {
  if ("parts" in node) {
    const linked = mapAll(node.parts, (part) => link(part, trail, answerTo));
    return andThen(linked, (parts) => ({ ...node, parts }));
  }
  if ("part" in node) return andThen(link(node.part, trail, answerTo), (part) => ({ ...node, part }));
  if (node.op !== "defer") return node;
  return andThen(answerTo(node), (answer) =>
    "record" in node ? settle(answer, node.record, trail) : answer.tree,
  );
}

/** A question about a given record has one answer, whichever row the outer rule is applied to. */
function settle(answer: Answer, record: unknown, trail: Trail): MaybePromise<Node> {
  return andThen(answer.judge(record, trail), (judgement) =>
    judgement.truth === TRUE
      ? { ...answer.tree, part: ALL }
      : denial(causesOf(judgement), judgement.truth === FALSE ? NONE : UNDECIDED),
  );
}

function denial(causes: readonly Cause[], leaf: Node): Node {
  const parts = causes.map(({ origin, label, causes: inner, through = [] }): Node => {
    const part = label === undefined ? leaf : { ...label, part: denial(inner, leaf) };
    return [...through, origin].reduceRight((inside, rule) => ({ ...rule, part: inside }), part);
  });
  return parts.length === 0 ? leaf : join("or", parts);
}
