import type { Session } from "../authorizer/session.ts";
import { PolicyError } from "../errors.ts";
import { toInclude } from "./to-include.ts";

export function includeFor(session: Session, names: readonly string[]): object {
  const plans = names.map((name) => session.rulePlan(name));
  const trees = plans.map((plan) => {
    // Also when a pre-check has settled it, or the page would work for admins and fail for everyone else.
    const answer = plan.kind === "record" ? undefined : session.answerNow(plan);
    if (answer?.runsCode === false) return answer.tree;
    throw new PolicyError(
      `"${plan.name}" runs code over each record, so include() cannot tell what it reads. Load its relations yourself.`,
    );
  });
  session.partialRows.note(trees);
  return toInclude(trees, {
    rules: names.join('", "'),
    relations: plans.flatMap(({ policy }) => Object.keys(policy.fields?.relations ?? {})),
    keyOf: (policy) => session.registry.byName.get(policy)?.key,
  });
}
