import clsx from "clsx";
import type { ReactElement, ReactNode } from "react";

export interface CardProps {
  title?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  /** No padding around the content: for a `Table`, a `Pager` or a list that runs edge to edge. */
  flush?: boolean;
  className?: string;
  children?: ReactNode;
}

export function Card({ title, description, actions, flush, className, children }: CardProps): ReactElement {
  return (
    <section className={clsx("min-w-0 overflow-clip rounded-lg border bg-surface shadow-xs", className)}>
      {(title ?? description ?? actions) !== undefined && (
        <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2 border-b px-4 py-3 has-[+:empty]:border-b-0">
          <div className="min-w-0 flex-1 basis-40">
            {title !== undefined && <h2 className="font-semibold">{title}</h2>}
            {description !== undefined && <p className="text-muted">{description}</p>}
          </div>
          <div className="flex flex-wrap items-center gap-2 empty:hidden">{actions}</div>
        </div>
      )}
      <div className={clsx("empty:hidden", !flush && "p-4")}>{children}</div>
    </section>
  );
}
