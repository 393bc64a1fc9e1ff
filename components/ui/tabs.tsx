import clsx from "clsx";
import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { LoadingBar } from "./loading-bar";

const variants = {
  /** Sections of a page. */
  underline: {
    list: "flex gap-x-5 border-b",
    link: "-mb-px border-b-2 py-2",
    active: "border-accent text-ink",
    idle: "border-transparent text-muted hover:text-ink",
  },
  /** A filter above a list. */
  segmented: {
    list: "inline-flex gap-0.5 rounded-md bg-subtle p-0.5",
    link: "h-7 rounded-sm border px-2.5",
    active: "bg-surface text-ink shadow-xs",
    idle: "border-transparent text-muted hover:text-ink",
  },
};

export interface Tab {
  href: string;
  label: ReactNode;
  active: boolean;
  count?: number;
}

export interface TabsProps {
  /** What the tabs choose, for screen readers. */
  label: string;
  items: readonly Tab[];
  variant?: keyof typeof variants;
}

/** Tabs that are links, so that the choice lives in the URL. */
export function Tabs({ label, items, variant = "underline" }: TabsProps): ReactElement {
  const look = variants[variant];
  return (
    <nav aria-label={label}>
      <div className={clsx("flex-wrap", look.list)}>
        {items.map(({ href, label, active, count }) => (
          <Link
            key={href}
            href={href}
            scroll={false}
            aria-current={active ? "page" : undefined}
            className={clsx(
              "flex items-center gap-1.5 font-medium",
              look.link,
              active ? look.active : look.idle,
            )}
          >
            {label}
            {count !== undefined && (
              <span className="text-xs font-normal text-muted">{count.toLocaleString("en-US")}</span>
            )}
            <LoadingBar />
          </Link>
        ))}
      </div>
    </nav>
  );
}
