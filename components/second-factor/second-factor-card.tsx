import type { ReactElement } from "react";
import { removeSecondFactorAction, renewRecoveryCodesAction } from "@/app/second-factor/actions";
import { reasonOf } from "@/components/access/reason-of";
import { SecretDialog } from "@/components/access/secret-dialog";
import { Alert } from "@/components/ui/alert";
import { Badge } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { FormDialog } from "@/components/ui/form-dialog";
import { RelativeTime } from "@/components/ui/relative-time";
import { ownFactor, requirement } from "@/lib/identity/second-factor/manage";
import type { Auth } from "@/policies";
import { ProofFields } from "./proof-fields";
import { RECOVERY_ADVICE } from "./recovery-advice";

const ENROL = "/second-factor?next=/account";
const FEW_CODES = 2;

export async function SecondFactorCard({ auth }: { auth: Auth }): Promise<ReactElement> {
  const factor = await ownFactor(auth);
  return (
    <Card
      title="Second factor"
      description="A code from an authenticator app, asked for after your password."
      actions={<Badge tone={factor ? "success" : "neutral"}>{factor ? "On" : "Off"}</Badge>}
      className="max-w-xl"
    >
      {factor ? (
        <div className="space-y-4">
          <p>
            Set up <RelativeTime date={factor.since} />. Recovery codes left: {factor.recoveryCodes}.
          </p>
          {factor.recoveryCodes <= FEW_CODES && (
            <Alert tone="warning">Make new recovery codes, or losing your phone may lock you out.</Alert>
          )}
          <div className="flex flex-wrap gap-2">
            <ButtonLink href={ENROL}>Move to another app</ButtonLink>
            <SecretDialog
              title="New recovery codes"
              description="The ones you have stop working."
              action={renewRecoveryCodesAction}
              submitLabel="Make new codes"
              kind="codes"
              advice={RECOVERY_ADVICE}
            >
              <ProofFields withCode />
            </SecretDialog>
            <FormDialog
              trigger={
                <Button reason={await reasonOf(auth.decide("secondFactor.remove", requirement()))}>
                  Turn off
                </Button>
              }
              title="Turn off the second factor?"
              description="Your password alone will then sign you in."
              action={removeSecondFactorAction}
              submitLabel="Turn off"
              submitVariant="danger"
              successMessage="Second factor turned off"
            >
              <ProofFields withCode />
            </FormDialog>
          </div>
        </div>
      ) : (
        <ButtonLink href={ENROL} variant="primary">
          Set up a second factor
        </ButtonLink>
      )}
    </Card>
  );
}
