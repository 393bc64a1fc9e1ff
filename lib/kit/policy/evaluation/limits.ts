// A limit holds for every record that a rule is asked about, whoever has allowed it:
//
//   .limit("tenant", ({ user }) => where({ orgId: user.orgId }, "other_org"))

import { unwrap } from "../conditions/condition.ts";
import { ALL, type Node, type RuleNode } from "../conditions/node.ts";
import { constantOf } from "../conditions/prune.ts";
import type { Plan } from "../definition/plan.ts";
import { andThen, mapAll, type MaybePromise } from "../maybe-promise.ts";
import type { RuleCheck } from "./rule-check.ts";

interface LimitNode extends RuleNode {
  limit: string;
}

/** The name of the limit that this node stands for, if it does. */
export function limitOf(node: Node): string | undefined {
  return (node as Partial<LimitNode>).limit;
}

export function withinLimits(plan: Plan, check: RuleCheck, answer: Node): MaybePromise<Node> {
  // After a denial the context may lack what the limits read, such as a user.
  if (constantOf(answer) === false) return answer;
  const { name: policy, lineage } = plan.policy;
  const limits = mapAll(plan.limits, ({ name, body }) =>
    andThen(body(check.context, check), (outcome): LimitNode => ({
      op: "rule",
      part: unwrap(outcome, name),
      policy,
      rule: plan.rule,
      lineage,
      limit: name,
    })),
  );
  return andThen(limits, (parts) => ({ op: "and", parts: [...parts, answer] }));
}

/** The tree for a question about no record, in which a limit has nothing to hold for. One that denies stays. */
export function withoutLimits(node: Node): Node {
  if (limitOf(node) !== undefined) return constantOf(node) === undefined ? ALL : node;
  if ("parts" in node) return { ...node, parts: node.parts.map(withoutLimits) };
  return "part" in node && !("field" in node) ? { ...node, part: withoutLimits(node.part) } : node;
}
