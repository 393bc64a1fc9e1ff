import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Appeal, type Client, db, type SpamReport, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import { actorOf, type Auth } from "@/policies";
import { markCleared } from "../reports/clear-reports";

export const byAppealId = z.object({ id: field.integer(1, 2 ** 31 - 1) });

export type AppealWithReport = Appeal & { report: SpamReport };

export async function findAppeal(
  auth: Auth,
  { id }: { id: number },
  client: Client = db(),
): Promise<AppealWithReport> {
  const appeal = await client.appeal.findFirst({
    where: { ...auth.scope("appeal.answer"), id },
    include: { report: true },
  });
  if (!appeal) throw new NotFoundError("There is no such appeal.");
  return appeal;
}

/** Clears the report. Another one that covers the address goes on blocking it. */
export function acceptAppeal(auth: Auth, { id }: { id: number }): Promise<void> {
  return transaction(async (tx) => {
    const { report } = await answer(tx, auth, id, "accept");
    await markCleared(tx, auth, [report]);
  });
}

export async function declineAppeal(auth: Auth, { id }: { id: number }): Promise<void> {
  await transaction((tx) => answer(tx, auth, id, "decline"));
}

async function answer(
  tx: Client,
  auth: Auth,
  id: number,
  verb: "accept" | "decline",
): Promise<AppealWithReport> {
  const appeal = await auth.authorize(`appeal.${verb}`, await findAppeal(auth, { id }, tx));
  if (appeal.status !== "open") throw new InputError("appeal", `has been ${appeal.status} already`);
  const status = verb === "accept" ? "accepted" : "declined";
  await tx.appeal.update({
    where: { id },
    data: { status, answeredBy: actorOf(auth), answeredAt: new Date() },
  });
  const { siteId, id: reportId } = appeal.report;
  await audit(tx, auth.context, { action: `appeal.${verb}`, siteId, target: `spamReport:${reportId}` });
  return appeal;
}
