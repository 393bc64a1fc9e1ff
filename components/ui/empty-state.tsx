import type { ReactElement, ReactNode } from "react";

export interface EmptyStateProps {
  icon?: ReactNode;
  title: ReactNode;
  /** Say what to do next. */
  description?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon, title, description, actions }: EmptyStateProps): ReactElement {
  return (
    <div className="flex flex-col items-center px-4 py-12 text-center">
      <div className="mb-3 rounded-lg bg-subtle p-2.5 text-muted empty:hidden [&_svg]:size-5" aria-hidden>
        {icon}
      </div>
      <p className="max-w-full font-medium">{title}</p>
      <div className="mt-1 w-full max-w-sm text-muted empty:hidden">{description}</div>
      <div className="mt-4 flex flex-wrap justify-center gap-2 empty:hidden">{actions}</div>
    </div>
  );
}
