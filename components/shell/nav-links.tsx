"use client";

import clsx from "clsx";
import Link from "next/link";
import { usePathname, useSearchParams } from "next/navigation";
import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { LoadingBar } from "@/components/ui/loading-bar";

export interface NavLink {
  /** A path with no query: the current `?site=` is added to it. */
  href: string;
  label: string;
  icon: ReactNode;
  /** Things that wait for someone; not shown when zero. */
  count?: number;
}

export interface NavGroup {
  label?: string;
  links: readonly NavLink[];
}

/** The longest match wins, so that `/settings/keys` does not also mark `/settings`. */
function activeHref(groups: readonly NavGroup[], pathname: string): string | undefined {
  return groups
    .flatMap(({ links }) => links.map(({ href }) => href))
    .filter((href) => pathname === href || pathname.startsWith(`${href}/`))
    .sort((a, b) => b.length - a.length)[0];
}

export function NavLinks({ groups }: { groups: readonly NavGroup[] }): ReactElement {
  const active = activeHref(groups, usePathname());
  const site = useSearchParams().get("site");
  const query = site ? `?${new URLSearchParams({ site })}` : "";

  return (
    <nav aria-label="Main" className="space-y-5">
      {groups
        .filter(({ links }) => links.length > 0)
        .map(({ label, links }, index) => (
          <div key={label ?? index}>
            {label && <p className="mb-1 px-2 text-xs font-medium text-muted">{label}</p>}
            <ul aria-label={label} className="space-y-0.5">
              {links.map((link) => (
                <NavItem key={link.href} {...link} href={link.href + query} active={link.href === active} />
              ))}
            </ul>
          </div>
        ))}
    </nav>
  );
}

function NavItem({ href, label, icon, count = 0, active }: NavLink & { active: boolean }): ReactElement {
  return (
    <li>
      <Link
        href={href}
        aria-current={active ? "page" : undefined}
        className={clsx(
          "flex h-10 items-center gap-2.5 rounded-md px-2 font-medium lg:h-8",
          active ? "bg-subtle text-ink" : "text-muted hover:bg-subtle hover:text-ink",
        )}
      >
        <span className={clsx("[&_svg]:size-4", active && "text-accent")} aria-hidden>
          {icon}
        </span>
        <span className="flex-1 truncate">{label}</span>
        {count > 0 && <Badge tone="accent">{count.toLocaleString("en-US")}</Badge>}
        <LoadingBar />
      </Link>
    </li>
  );
}
