import type { ReactElement, ReactNode } from "react";
import { Logo } from "@/components/ui/logo";

export interface CenteredPageProps {
  title: ReactNode;
  description?: ReactNode;
  /** Small print under the card. */
  footer?: ReactNode;
  children?: ReactNode;
}

/** A page outside the dashboard: signing in, an invitation, a refusal. */
export function CenteredPage({ title, description, footer, children }: CenteredPageProps): ReactElement {
  return (
    <main className="mx-auto flex min-h-dvh w-full max-w-md flex-col justify-center gap-6 px-4 pt-10 pb-24">
      <Logo className="self-center" />
      <div className="flex flex-col gap-5 rounded-xl border bg-surface p-6 shadow-xs sm:p-8">
        <div className="space-y-1">
          <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
          <div className="text-muted empty:hidden">{description}</div>
        </div>
        {children}
      </div>
      <div className="text-center text-xs text-muted empty:hidden">{footer}</div>
    </main>
  );
}
