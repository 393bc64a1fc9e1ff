"use client";

import { signOut } from "next-auth/react";
import { type ReactElement, useState } from "react";
import { confirmEnrolmentAction, startEnrolmentAction } from "@/app/second-factor/actions";
import { CenteredPage } from "@/components/shell/centered-page";
import { ActionForm } from "@/components/ui/action-form";
import { Button, ButtonLink } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import type { NewFactor } from "@/lib/identity/second-factor/enrol";
import { ProofFields } from "./proof-fields";
import { QrCode } from "./qr-code";
import { RECOVERY_ADVICE } from "./recovery-advice";

export interface EnrolmentProps {
  email: string;
  enrolled: boolean;
  /** Nothing else is open until this is done. */
  required: boolean;
  next: string;
}

export function Enrolment({ email, enrolled, required, next }: EnrolmentProps): ReactElement {
  const [factor, setFactor] = useState<NewFactor>();
  const [codes, setCodes] = useState<string[]>();

  if (codes) {
    return (
      <CenteredPage
        title="Save your recovery codes"
        description={`Your second factor is on, and your other sign-ins have ended. ${RECOVERY_ADVICE}`}
      >
        <CodeBlock copyLabel="Copy the recovery codes">{codes.join("\n")}</CodeBlock>
        <Button variant="primary" size="lg" onClick={() => location.assign(next)}>
          I have saved them
        </Button>
      </CenteredPage>
    );
  }

  const leave = required ? (
    <Button variant="ghost" size="sm" onClick={() => void signOut({ callbackUrl: "/sign-in" })}>
      Sign out
    </Button>
  ) : (
    <ButtonLink variant="ghost" size="sm" href={next}>
      Cancel
    </ButtonLink>
  );

  if (factor) {
    return (
      <CenteredPage
        key="scan"
        title="Scan this with your authenticator app"
        description="Or type the key below into the app."
        footer={leave}
      >
        <QrCode text={factor.uri} label="QR code of the key" />
        <CodeBlock copyLabel="Copy the key">{factor.secret.replace(/.{4}(?=.)/g, "$& ")}</CodeBlock>
        <ActionForm action={confirmEnrolmentAction} onSuccess={setCodes} submitLabel="Turn on" submitWide>
          <Field
            name="code"
            label="Code"
            hint="The six digits that the app now shows. If they are refused, check the device's clock."
          >
            <Input
              inputMode="numeric"
              autoComplete="one-time-code"
              className="font-mono"
              required
              autoFocus
            />
          </Field>
        </ActionForm>
      </CenteredPage>
    );
  }

  return (
    <CenteredPage
      title={enrolled ? "Move to another app" : "Set up a second factor"}
      description={
        <span className="wrap-anywhere">
          {required && "This Doorward requires one. "}
          {enrolled
            ? "Your present app and recovery codes work until you finish."
            : `Signing in as ${email} will take a code from an authenticator app, as well as your password.`}
        </span>
      }
      footer={leave}
    >
      <ActionForm action={startEnrolmentAction} onSuccess={setFactor} submitLabel="Continue" submitWide>
        <ProofFields withCode={enrolled} />
      </ActionForm>
    </CenteredPage>
  );
}
