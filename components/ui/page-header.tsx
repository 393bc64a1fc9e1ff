import { ArrowLeft } from "lucide-react";
import Link from "next/link";
import type { ReactElement, ReactNode } from "react";

export interface PageHeaderProps {
  title: ReactNode;
  description?: ReactNode;
  back?: { href: string; label: string };
  actions?: ReactNode;
}

/** The page's one `h1`. It has no margin: `AppShell` spaces a page's top-level blocks. */
export function PageHeader({ title, description, back, actions }: PageHeaderProps): ReactElement {
  return (
    <header>
      {back !== undefined && (
        <Link
          href={back.href}
          className="mb-2 inline-flex items-center gap-1 rounded-sm text-muted hover:text-ink"
        >
          <ArrowLeft className="size-3.5" aria-hidden />
          {back.label}
        </Link>
      )}
      <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-64">
          <h1 className="flex min-h-8 flex-wrap items-center gap-x-2.5 text-xl font-semibold tracking-tight wrap-anywhere">
            {title}
          </h1>
          {description !== undefined && <p className="max-w-2xl text-muted">{description}</p>}
        </div>
        <div className="flex flex-wrap items-center gap-2 empty:hidden">{actions}</div>
      </div>
    </header>
  );
}
