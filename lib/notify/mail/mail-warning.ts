import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import { heads, isMailbox } from "../queue";
import { haltCause, hasRefusedMail } from "./refused-mail";

const part = "mail";

/** Read from the outbox, so that every instance warns, and stops when any of them gets the mail through. */
export async function updateWarning(): Promise<void> {
  const halted = haltCause();
  if (halted !== null) {
    const message = "The mail server refused Doorward, so no mail is being sent.";
    const advice = "The Mail page says why. Put that right, then send a test mail or restart Doorward.";
    return raiseWarning({ part, message, advice }, halted);
  }
  const advice = "The Mail page says why.";
  const failed = (await heads(isMailbox)).find(({ lastError }) => lastError !== null);
  if (failed)
    raiseWarning(
      { part, message: "Some mail could not be sent and will be tried again.", advice },
      failed.lastError,
    );
  else if (await hasRefusedMail())
    raiseWarning({
      part,
      message: "The mail server refused some mail, which will not be tried again.",
      advice,
    });
  else clearWarning(part);
}
