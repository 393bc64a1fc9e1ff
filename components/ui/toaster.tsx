"use client";

import { CircleAlert, CircleCheck, TriangleAlert, X } from "lucide-react";
import { useEffect, useState, useSyncExternalStore, type ReactElement } from "react";
import { Button } from "./button";
import { currentToasts, dismissToast, subscribeToToasts, type Toast } from "./toast";

const none: readonly Toast[] = [];

const ICONS = {
  success: <CircleCheck className="size-4 shrink-0 text-success" aria-hidden />,
  warning: <TriangleAlert className="size-4 shrink-0 text-warning" aria-hidden />,
  danger: <CircleAlert className="size-4 shrink-0 text-danger" aria-hidden />,
};

/** Shows what `toast()` is given. Mount it once, in the root layout. */
export function Toaster(): ReactElement {
  const toasts = useSyncExternalStore(subscribeToToasts, currentToasts, () => none);
  return (
    <section
      aria-label="Notifications"
      aria-live="polite"
      className="pointer-events-none fixed inset-x-4 bottom-4 z-50 flex flex-col items-end gap-2"
    >
      {toasts.map((shown) => (
        <ToastCard key={shown.id} {...shown} />
      ))}
    </section>
  );
}

function ToastCard({ id, message, tone = "success", offer, undo }: Toast): ReactElement {
  const [hovered, setHovered] = useState(false);
  const [focused, setFocused] = useState(false);
  const lifetime = tone === "warning" ? 30_000 : undo !== undefined || tone === "danger" ? 12_000 : 5_000;
  const buttons = [offer, undo && { label: "Undo", run: undo }].filter((button) => button !== undefined);

  useEffect(() => {
    if (hovered || focused) return;
    const timer = setTimeout(() => dismissToast(id), lifetime);
    return () => clearTimeout(timer);
  }, [id, lifetime, hovered, focused]);

  return (
    <div
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
      onFocus={() => setFocused(true)}
      onBlur={() => setFocused(false)}
      className="pointer-events-auto flex w-full items-center gap-2 rounded-lg border bg-surface py-1.5 pr-1.5 pl-3 shadow-lg motion-safe:animate-appear sm:w-96"
    >
      {ICONS[tone]}
      <p className="min-w-0 flex-1 py-1">{message}</p>
      {buttons.map(({ label, run }) => (
        <Button
          key={label}
          size="sm"
          onClick={() => {
            dismissToast(id);
            run();
          }}
        >
          {label}
        </Button>
      ))}
      <Button variant="ghost" size="icon" aria-label="Dismiss" onClick={() => dismissToast(id)}>
        <X aria-hidden />
      </Button>
    </div>
  );
}
