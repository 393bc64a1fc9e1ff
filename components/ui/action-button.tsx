"use client";

import { useRouter } from "next/navigation";
import { startTransition, useState, useTransition, type ReactElement, type ReactNode } from "react";
import { Button, type ButtonProps } from "./button";
import { callAction, type Action, type SuccessMessage } from "./call-action";
import { Dialog, DialogClose } from "./dialog";
import { toast, type ToastOptions } from "./toast";
import { useHydrated } from "./use-hydrated";

export interface ActionButtonProps<Input, Data> extends Omit<ButtonProps, "onClick" | "pending" | "type"> {
  action: Action<Input, Data>;
  input: NoInfer<Input>;
  /** Asks first. `label` is the confirming button's text; it is red unless `variant` says otherwise. */
  confirm?: { title: ReactNode; description?: ReactNode; label: string; variant?: ButtonProps["variant"] };
  successMessage?: SuccessMessage<Data>;
  /** How that message is shown, where it is no plain success. */
  toastOptions?: (data: Data) => ToastOptions;
  /** Offered as Undo on the success toast, and called with the same input. */
  undoAction?: Action<NoInfer<Input>, unknown>;
  onSuccess?: (data: Data) => void;
}

/** `<ActionButton action={clearReportAction} input={{ id }} successMessage="Report cleared">Clear</ActionButton>` */
export function ActionButton<Input, Data>({
  action,
  input,
  confirm,
  successMessage,
  toastOptions,
  undoAction,
  onSuccess,
  ...button
}: ActionButtonProps<Input, Data>): ReactElement {
  const router = useRouter();
  const hydrated = useHydrated();
  const [asking, setAsking] = useState(false);
  const [pending, startPending] = useTransition();

  async function undo(reverse: Action<Input, unknown>): Promise<void> {
    const result = await callAction(reverse, input);
    if (result.ok) toast("Undone");
    else toast(result.message, { tone: "danger" });
    router.refresh();
  }

  async function run(): Promise<void> {
    const result = await callAction(action, input);
    setAsking(false);
    if (!result.ok) return toast(result.message, { tone: "danger" });

    const message = typeof successMessage === "function" ? successMessage(result.data) : successMessage;
    const options = toastOptions?.(result.data);
    // The undo has a transition of its own: this button often leaves the page with its row.
    if (undoAction !== undefined)
      toast(message ?? "Done", { ...options, undo: () => startTransition(() => undo(undoAction)) });
    else if (message) toast(message, options);
    onSuccess?.(result.data);
    startPending(() => router.refresh());
  }

  // A click before hydration would be lost without a sign.
  const shared = { ...button, pending, disabled: hydrated ? button.disabled : true };
  if (confirm === undefined) return <Button {...shared} onClick={() => startPending(run)} />;

  return (
    <Dialog
      trigger={<Button {...shared} />}
      title={confirm.title}
      description={confirm.description}
      open={asking}
      onOpenChange={setAsking}
    >
      <div className="flex flex-wrap justify-end gap-2">
        <DialogClose />
        <Button variant={confirm.variant ?? "danger"} pending={pending} onClick={() => startPending(run)}>
          {confirm.label}
        </Button>
      </div>
    </Dialog>
  );
}
