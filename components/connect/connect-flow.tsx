"use client";

import { type ReactElement, type ReactNode, useState } from "react";
import { connectAction } from "@/app/(dashboard)/connect/actions";
import { ActionForm } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import type { Connection } from "@/lib/connect/connect";
import type { Target } from "@/lib/connect/targets";
import { ConnectionSteps } from "./connection-steps";
import { ContactStatus } from "./contact-status";

export interface ConnectFlowProps {
  site: string;
  target: Target;
  /** Where this browser's requests come from. */
  ownAddress: string;
  choice: ReactNode;
  /** The form's fields. */
  children: ReactNode;
}

/** The key lives only in this state, so it is gone with the page. */
export function ConnectFlow({ site, target, ownAddress, choice, children }: ConnectFlowProps): ReactElement {
  const [connection, setConnection] = useState<Connection>();

  function show(made: Connection): void {
    setConnection(made);
    scrollTo(0, 0);
  }

  return (
    <div className="flex max-w-3xl flex-col gap-6">
      {connection ? (
        <>
          <ContactStatus id={connection.key.id} {...{ site, target, ownAddress }} />
          <ConnectionSteps connection={connection} />
          <Button className="self-start" onClick={() => setConnection(undefined)}>
            Connect something else
          </Button>
        </>
      ) : (
        <>
          {choice}
          <Card>
            <ActionForm
              action={connectAction}
              values={{ site, target }}
              submitLabel="Create key and configuration"
              onSuccess={show}
            >
              {children}
            </ActionForm>
          </Card>
        </>
      )}
    </div>
  );
}
