//   auth.assertCan("post.update", post);
//   auth.assertCannot("user.administer");

import { NONE } from "../conditions/node.ts";
import type { Cause } from "../decisions/decision.ts";
import { ruleIn, type Session } from "./session.ts";

export function assertCan(session: Session, name: string, record: unknown): void {
  const plan = session.rulePlan(name, record);
  const causes = session.askNow("authorize", plan, name, record);
  if (causes.length > 0) throw session.refusal(plan.policy.name, name, causes);
}

export function assertCannot(session: Session, name: string, record: unknown): void {
  if (!session.can(name, record)) return;
  const policy = session.rulePlan(name, record).policy;
  const cause: Cause = {
    // The rule's own message would say why it denies, which it has not. With no lineage it is not found.
    origin: { op: "rule", part: NONE, policy: policy.name, rule: ruleIn(name), lineage: [] },
    label: { op: "because", part: NONE, code: "is_allowed" },
    causes: [],
  };
  throw session.refusal(policy.name, name, [cause]);
}
