import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Appeal, type Client, db, type SpamReport, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import { actorOf, type Auth } from "@/policies";
import { letVisitorIn, requireVisitor } from "../addresses/let-in";
import { addressOf, closeAppeals } from "./open-appeals";
import { type AppealView, presentAppeal } from "./present-appeal";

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

/** Lets in the visitor who sent it, and nobody else. */
export function acceptAppeal(auth: Auth, { id }: { id: number }): Promise<AppealView> {
  return transaction(async (tx) => {
    const appeal = await answer(tx, auth, id, "accept");
    await letVisitorIn(tx, auth, appeal.report.siteId, requireVisitor(addressOf(appeal)));
    return presentAppeal(await findAppeal(auth, { id }, tx));
  });
}

export function declineAppeal(auth: Auth, { id }: { id: number }): Promise<AppealView> {
  return transaction(async (tx) => {
    await answer(tx, auth, id, "decline");
    return presentAppeal(await findAppeal(auth, { id }, tx));
  });
}

async function answer(
  tx: Client,
  auth: Auth,
  id: number,
  verb: "accept" | "decline",
): Promise<AppealWithReport> {
  const appeal = await auth.authorize(`appeal.${verb}`, await findAppeal(auth, { id }, tx));
  if (appeal.status === "lapsed")
    throw new InputError("appeal", "needs no answer, since its block has ended");
  if (appeal.status !== "open") throw new InputError("appeal", `has been ${appeal.status} already`);
  await closeAppeals(tx, [appeal], verb === "accept" ? "accepted" : "declined", actorOf(auth));
  const { siteId, id: reportId } = appeal.report;
  const target = `spamReport:${reportId}`;
  await audit(tx, auth.context, { action: `appeal.${verb}`, siteId, target, details: { range: appeal.ip } });
  return appeal;
}
