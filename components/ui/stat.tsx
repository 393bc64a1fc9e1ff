import Link from "next/link";
import type { ReactElement, ReactNode } from "react";

export interface StatProps {
  label: ReactNode;
  value: ReactNode;
  hint?: ReactNode;
  /** The list behind the figure. */
  href?: string;
}

const box = "block min-w-0 rounded-lg border bg-surface px-4 py-3 shadow-xs";

export function Stat({ label, value, hint, href }: StatProps): ReactElement {
  const content = (
    <>
      <div className="text-xs font-medium text-muted">{label}</div>
      <div className="mt-1 text-2xl font-semibold tracking-tight tabular-nums">
        {typeof value === "number" ? value.toLocaleString("en-US") : value}
      </div>
      <div className="mt-0.5 text-xs text-muted empty:hidden">{hint}</div>
    </>
  );
  if (href === undefined) return <div className={box}>{content}</div>;
  return (
    <Link href={href} className={`${box} hover:border-line-strong`}>
      {content}
    </Link>
  );
}
