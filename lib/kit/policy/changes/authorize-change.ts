//   await prisma.post.update({ where: { id }, data: await auth.authorizeChange("post.update", post, data) });

import type { Session } from "../authorizer/session.ts";
import { MissingRecordError, PolicyError } from "../errors.ts";
import { startTrail } from "../evaluation/trail.ts";
import { refuseUnknownOptions } from "../options.ts";
import { isObject, isPlainObject } from "../plain-object.ts";
import type { ChangeOptions } from "./foreign-keys.ts";
import { foresee } from "./foresee.ts";
import { UnforeseeableChangeError } from "./unforeseeable-change-error.ts";
import { readByCode, readByCondition } from "./what-is-read.ts";

export async function authorizeChange(
  session: Session,
  name: string,
  record: unknown,
  changes: unknown,
  options?: ChangeOptions,
): Promise<unknown> {
  refuseUnknownOptions("authorizeChange()", options, ["foreignKeys"]);
  const foreignKeys = options?.foreignKeys ?? {};
  if (!isObject(record)) throw new MissingRecordError(name);
  if (!isPlainObject(changes))
    throw new PolicyError("authorizeChange() takes the changes as a plain object.");
  const plan = session.rulePlan(name, record);
  const authorize = async (subject: object): Promise<void> => {
    const causes = await session.ask("authorize", plan, name, subject);
    if (causes.length > 0) throw session.refusal(plan.policy.name, name, causes);
  };

  await authorize(record);
  const { tree, runsCode } = await session.evaluator.answer(plan, startTrail());
  const declared = Object.keys({ ...plan.policy.fields?.relations, ...foreignKeys });
  const reads = runsCode
    ? readByCode(record, Object.keys(changes), declared)
    : readByCondition(tree, record, declared);
  if (!runsCode && reads.fields.has("updatedAt") && changes.updatedAt === undefined) {
    throw new UnforeseeableChangeError(
      plan.name,
      "updatedAt",
      "Prisma sets it. Put its new value in the changes.",
    );
  }
  await authorize(foresee(changes, { rule: plan.name, record, reads, foreignKeys }));
  return changes;
}
