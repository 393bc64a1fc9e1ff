import type { ReactElement } from "react";
import {
  deactivateUserAction,
  issuePasswordLinkAction,
  reactivateUserAction,
} from "@/app/(dashboard)/users/actions";
import { reasonOf } from "@/components/access/reason-of";
import { SecretDialog } from "@/components/access/secret-dialog";
import { ActionButton } from "@/components/ui/action-button";
import type { Person } from "@/lib/identity/users/people";
import type { Auth } from "@/policies";

export async function UserActions({ auth, person }: { auth: Auth; person: Person }): Promise<ReactElement> {
  const { id, label, email, status } = person;
  if (status === "deactivated") {
    return (
      <ActionButton
        action={reactivateUserAction}
        input={{ id }}
        reason={await reasonOf(auth.decide("user.reactivate", person))}
        successMessage="User reactivated"
      >
        Reactivate
      </ActionButton>
    );
  }
  const invited = status === "invited";
  return (
    <>
      {email !== null && (
        <SecretDialog
          title={invited ? "Invite again" : "Reset password"}
          button={{ reason: await reasonOf(auth.decide("user.resetPassword", person)) }}
          description={
            invited
              ? "The earlier link stops working."
              : `You get a link with which they choose a new password. Using it ends their sign-ins.${person.hasSecondFactor ? " They still need their second factor." : ""}`
          }
          action={issuePasswordLinkAction}
          values={{ id }}
          submitLabel="Make a link"
          kind="link"
          advice={`Send them this link. It works once, for ${invited ? "7 days" : "24 hours"}, and is not shown again.`}
        />
      )}
      <ActionButton
        action={deactivateUserAction}
        input={{ id }}
        reason={await reasonOf(auth.decide("user.deactivate", person))}
        confirm={{
          title: `Deactivate ${label}?`,
          description:
            "Their sign-ins end and their tokens are refused. API keys that they made keep working.",
          label: "Deactivate user",
        }}
        successMessage="User deactivated"
      >
        Deactivate
      </ActionButton>
    </>
  );
}
