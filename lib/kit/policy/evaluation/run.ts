import type { Node } from "../conditions/node.ts";
import { prune } from "../conditions/prune.ts";
import type { Plan } from "../definition/plan.ts";
import { andThen, isPending, type MaybePromise } from "../maybe-promise.ts";
import { Answer } from "./answer.ts";
import { withinLimits } from "./limits.ts";
import type { RuleCheck } from "./rule-check.ts";

/** What a rule's own code said, before its deferrals are linked. */
export interface Run {
  node: Node;
  preCheck: string | undefined;
  /** False when the tree is known to hold no deferral and no record rule. */
  open: boolean;
  answer: Answer | undefined;
}

export function runOf(plan: Plan, check: RuleCheck, node: MaybePromise<Node>): MaybePromise<Run> {
  if (isPending(node)) return andThen(node, runOf.bind(undefined, plan, check));
  return { node, preCheck: undefined, open: check.defers || plan.cache !== undefined, answer: undefined };
}

export function limited(plan: Plan, check: RuleCheck, pending: MaybePromise<Run>): MaybePromise<Run> {
  return andThen(pending, (run) =>
    andThen(withinLimits(plan, check, run.node), (node) => ({
      ...run,
      node,
      open: run.open || check.defers,
    })),
  );
}

export function conclude({ policy, rule }: Plan, run: Run, node: Node): Answer {
  const { name, lineage } = policy;
  const plain = testsOnlyFields(node);
  return (run.answer ??= new Answer(
    { op: "rule", part: plain ? node : prune(node), policy: name, rule, lineage, preCheck: run.preCheck },
    run.open,
    plain,
  ));
}

/** Whether every branch tests a field, in which case there is nothing to prune and no constant answer. */
function testsOnlyFields(node: Node): boolean {
  if (node.op !== "and" && node.op !== "or") return testsField(node);
  const { parts } = node;
  for (let index = 0; index < parts.length; index++) if (!testsField(parts[index]!)) return false;
  return true;
}

function testsField(node: Node): boolean {
  const { op } = node.op === "because" ? node.part : node;
  return op === "equals" || op === "in" || op === "null";
}
