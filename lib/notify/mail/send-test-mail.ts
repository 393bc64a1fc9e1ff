import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { messageOf, UnavailableError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { testMessage } from "./compose";
import { mailerSlot } from "./mailer";
import { resumeSending } from "./refused-mail";

export const testMailInput = z.object({ to: field.email });

/** Goes past the outbox, so that whoever asked sees the server's answer. */
export async function sendTestMail(auth: Auth, { to }: z.output<typeof testMailInput>): Promise<void> {
  await auth.authorize("system.testMail");
  await transaction((tx) => audit(tx, auth.context, { action: "mail.test", details: { to } }));
  try {
    await mailerSlot.get()(to, testMessage());
  } catch (error) {
    throw new UnavailableError(`The mail was not sent: ${messageOf(error)}`);
  }
  resumeSending();
}
