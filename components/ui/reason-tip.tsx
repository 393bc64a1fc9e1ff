"use client";

import { Tooltip } from "radix-ui";
import { useState, type MouseEvent, type ReactElement } from "react";

/** Says why a control is off: on hover, on focus, and on a tap, which is all that a phone has. */
export function ReasonTip({ reason, children }: { reason: string; children: ReactElement }): ReactElement {
  const [open, setOpen] = useState(false);

  function show(event: MouseEvent): void {
    // Radix closes a tooltip on click unless the event is cancelled.
    event.preventDefault();
    setOpen(true);
  }

  return (
    <Tooltip.Provider delayDuration={150}>
      <Tooltip.Root open={open} onOpenChange={setOpen}>
        <Tooltip.Trigger asChild onClick={show}>
          {children}
        </Tooltip.Trigger>
        <Tooltip.Portal>
          <Tooltip.Content
            sideOffset={6}
            collisionPadding={8}
            className="z-60 max-w-64 rounded-md bg-ink px-2.5 py-1.5 text-xs text-surface shadow-md"
          >
            {reason}
          </Tooltip.Content>
        </Tooltip.Portal>
      </Tooltip.Root>
    </Tooltip.Provider>
  );
}
