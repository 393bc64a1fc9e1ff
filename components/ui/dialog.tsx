"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button } from "./button";

export interface DialogProps {
  title: ReactNode;
  description?: ReactNode;
  /** A `Button` that opens the dialog and gets the focus back afterwards. */
  trigger?: ReactElement;
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  wide?: boolean;
  children?: ReactNode;
}

export function Dialog({ title, description, trigger, wide, children, ...state }: DialogProps): ReactElement {
  return (
    <Radix.Root {...state}>
      {trigger !== undefined && <Radix.Trigger asChild>{trigger}</Radix.Trigger>}
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 flex items-start justify-center overflow-y-auto bg-black/50 p-4 sm:pt-[12vh]">
          <Radix.Content
            {...(description === undefined && { "aria-describedby": undefined })}
            // A stray click must not throw away a half-filled form or a key that is shown once.
            onInteractOutside={(event) => event.preventDefault()}
            className={clsx(
              "relative flex w-full min-w-0 flex-col gap-4 rounded-xl border bg-surface p-5 shadow-xl outline-none motion-safe:animate-appear",
              wide ? "max-w-2xl" : "max-w-md",
            )}
          >
            <div className="space-y-1 pr-7">
              <Radix.Title className="text-base font-semibold">{title}</Radix.Title>
              {description !== undefined && (
                <Radix.Description className="text-muted">{description}</Radix.Description>
              )}
            </div>
            {children}
            {/* Last, so that the first field gets the focus on opening. */}
            <Radix.Close asChild>
              <Button variant="ghost" size="icon" aria-label="Close" className="absolute top-4 right-3">
                <X aria-hidden />
              </Button>
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** A button that closes the dialog around it. */
export function DialogClose({ children = "Cancel" }: { children?: ReactNode }): ReactElement {
  return (
    <Radix.Close asChild>
      <Button>{children}</Button>
    </Radix.Close>
  );
}
