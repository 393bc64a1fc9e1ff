import { audit } from "@/lib/audit/record";
import { transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { about, findPerson } from "./people";
import { reviewLinksFrom } from "./review-links";

/** Ends the user's sign-ins and links, and refuses their tokens. Their grants stay for a reactivation. */
export function deactivateUser(auth: Auth, input: { id: string }): Promise<void> {
  return transaction(async (tx) => {
    const person = await auth.authorize("user.deactivate", await findPerson(auth, input, tx));
    if (person.status === "deactivated") return;
    await tx.user.update({
      where: { id: person.id },
      data: { active: false, sessions: { deleteMany: {} }, links: { deleteMany: {} } },
    });
    await audit(tx, auth.context, { action: "user.deactivate", ...about(person) });
    await reviewLinksFrom(tx, auth, [person.id]);
  });
}

export function reactivateUser(auth: Auth, input: { id: string }): Promise<void> {
  return transaction(async (tx) => {
    const person = await auth.authorize("user.reactivate", await findPerson(auth, input, tx));
    if (person.status !== "deactivated") return;
    await tx.user.update({ where: { id: person.id }, data: { active: true } });
    await audit(tx, auth.context, { action: "user.reactivate", ...about(person) });
  });
}
