import { log } from "@/lib/runtime/log";
import { slot } from "@/lib/runtime/slot";
import { transaction } from "@/lib/db";
import type { Denial } from "@/lib/kit/policy";
import type { Context } from "@/policies/subject";
import { audit, type AuditEntry } from "./record";

const PER_MINUTE = 120;
const PER_ACTOR_PER_MINUTE = 10;

const tallySlot = slot<{ since: number; total: number; byActor: Map<string, number>; leftOut: number }>(
  "refusal tally",
);

/**
 * Audits a refusal, at a capped rate so that nobody can fill the log or keep the database busy by being refused.
 * The next one written says how many were left out. It never throws: the refusal stands either way.
 */
export async function auditRefusal(context: Context, entry: AuditEntry): Promise<void> {
  let tally = tallySlot.peek();
  if (!tally || Date.now() - tally.since >= 60_000) {
    tallySlot.set(
      (tally = { since: Date.now(), total: 0, byActor: new Map(), leftOut: tally?.leftOut ?? 0 }),
    );
  }
  const actor = context.subject?.id ?? context.origin.ip ?? "";
  const own = tally.byActor.get(actor) ?? 0;
  if (own >= PER_ACTOR_PER_MINUTE || tally.total >= PER_MINUTE) return void tally.leftOut++;
  tally.byActor.set(actor, own + 1);
  tally.total++;
  const details = { ...entry.details, ...(tally.leftOut > 0 && { refusalsLeftOut: tally.leftOut }) };
  tally.leftOut = 0;
  await transaction((tx) => audit(tx, context, { ...entry, details, outcome: "refused" })).catch(
    (error: unknown) => log().warn({ err: error }, "A refusal could not be audited"),
  );
}

/** Audits a policy's denial. That someone is not signed in is no news. */
export async function auditDenial(
  context: Context,
  { policy, rule, decision }: Denial,
  record?: unknown,
): Promise<void> {
  if (!context.subject) return;
  const { id, siteId } = (record ?? {}) as { id?: string | number; siteId?: string | null };
  await auditRefusal(context, {
    action: `${policy}.${rule}`,
    siteId: siteId ?? context.subject.siteId,
    ...(id !== undefined && { target: `${policy}:${id}` }),
    details: { message: decision.message, reasons: decision.reasons.map(({ code }) => code) },
  });
}
