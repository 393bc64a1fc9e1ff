import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { toneClass, type Tone } from "./tone";

const icons = {
  neutral: Info,
  accent: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

export interface AlertProps {
  tone?: Tone;
  title?: ReactNode;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Alert({ tone = "accent", title, actions, className, children }: AlertProps): ReactElement {
  const Icon = icons[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={clsx(
        "flex gap-2.5 rounded-lg border border-current/20 px-3 py-2.5",
        toneClass[tone],
        className,
      )}
    >
      <Icon className="mt-0.5 size-4 shrink-0" aria-hidden />
      <div className="flex min-w-0 flex-1 flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-56 space-y-0.5">
          {title !== undefined && <p className="font-medium">{title}</p>}
          <div className="text-ink empty:hidden">{children}</div>
        </div>
        <div className="flex flex-wrap gap-2 empty:hidden">{actions}</div>
      </div>
    </div>
  );
}
