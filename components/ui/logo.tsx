import clsx from "clsx";
import type { ReactElement } from "react";

export function Logo({ className }: { className?: string }): ReactElement {
  return (
    <span
      className={clsx("inline-flex items-center gap-2 text-base font-semibold tracking-tight", className)}
    >
      <svg viewBox="0 0 32 32" className="size-6 shrink-0" aria-hidden>
        <rect width="32" height="32" rx="8" className="fill-accent-solid" />
        <path d="M9 25V14a7 7 0 0 1 14 0v11z" className="fill-on-solid" />
        <circle cx="19" cy="17.5" r="1.5" className="fill-accent-solid" />
      </svg>
      Doorward
    </span>
  );
}
