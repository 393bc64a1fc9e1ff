"use client";

import { type ReactElement, type ReactNode, useState } from "react";
import { ActionForm } from "@/components/ui/action-form";
import { Button, type ButtonProps } from "@/components/ui/button";
import type { Action } from "@/components/ui/call-action";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog, DialogClose } from "@/components/ui/dialog";
import { useHydrated } from "@/components/ui/use-hydrated";

export interface SecretDialogProps {
  /** Names the button and the dialog. */
  title: string;
  button?: Pick<ButtonProps, "variant" | "reason">;
  description?: string;
  /** Gives a key, a link's path, codes, or null when there is nothing to show. */
  action: Action<never, string | string[] | null>;
  values?: Record<string, unknown>;
  submitLabel: string;
  kind: "key" | "link" | "codes";
  /** What to do with the secret. */
  advice: string;
  /** What is said in its place. */
  otherwise?: string;
  children?: ReactNode;
}

/** A form whose answer is shown this once, and forgotten when the dialog closes. */
export function SecretDialog(props: SecretDialogProps): ReactElement {
  const { title, button, kind, action, values, submitLabel } = props;
  const [secret, setSecret] = useState<string | string[] | null>();
  const hydrated = useHydrated();
  const asking = secret === undefined;

  return (
    <Dialog
      trigger={
        <Button {...button} disabled={!hydrated || Boolean(button?.reason)}>
          {title}
        </Button>
      }
      title={title}
      description={asking ? props.description : secret === null ? props.otherwise : props.advice}
      onOpenChange={() => setSecret(undefined)}
    >
      {asking ? (
        <ActionForm
          {...{ action, values, submitLabel }}
          secondaryActions={<DialogClose />}
          onSuccess={setSecret}
        >
          {props.children}
        </ActionForm>
      ) : (
        <>
          {secret !== null && (
            <CodeBlock copyLabel={`Copy the ${kind}`}>
              {(kind === "link" ? location.origin : "") + [secret].flat().join("\n")}
            </CodeBlock>
          )}
          <div className="flex justify-end">
            <DialogClose>Done</DialogClose>
          </div>
        </>
      )}
    </Dialog>
  );
}
