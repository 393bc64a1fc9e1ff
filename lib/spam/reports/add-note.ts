import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { actorOf, type Auth } from "@/policies";
import { byId, findReport } from "./find-report";
import { reportEvent } from "./rows";

export const noteInput = byId.extend({ text: field.requiredText(2000) });

export function addNote(auth: Auth, { id, text }: z.output<typeof noteInput>): Promise<void> {
  return transaction(async (tx) => {
    const report = await auth.authorize("spamReport.annotate", await findReport(auth, { id }, tx));
    await tx.note.create({ data: { reportId: report.id, author: actorOf(auth), text } });
    await audit(tx, auth.context, reportEvent("annotate", report));
  });
}
