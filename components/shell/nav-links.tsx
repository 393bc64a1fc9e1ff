"use client";

import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { usePathname, useSearchParams } from "next/navigation";
import { type ReactElement, type ReactNode, useEffect, useRef } from "react";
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
  /** Closed at first, unless the current page is in it. */
  folded?: boolean;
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
  const nav = useRef<HTMLElement>(null);

  // In a low window the current page may lie below the fold. `scrollIntoView` would also move where Tab starts.
  useEffect(() => {
    const list = nav.current!;
    const link = list.querySelector("[aria-current]");
    const below = link ? link.getBoundingClientRect().bottom + 4 - list.getBoundingClientRect().bottom : 0;
    if (below > 0) list.scrollTop += below;
  }, [active]);

  return (
    <nav ref={nav} aria-label="Main" className="-m-1 space-y-3 p-1 lg:overflow-y-auto">
      {groups.map(({ label, links, folded }) => {
        const list = (
          <ul key={label ?? ""} aria-label={label} className="space-y-px">
            {links.map((link) => (
              <NavItem key={link.href} {...link} href={link.href + query} active={link.href === active} />
            ))}
          </ul>
        );
        if (label === undefined) return list;
        return (
          <details key={label} open={!folded || links.some(({ href }) => href === active)} className="group">
            <summary className="flex h-10 list-none items-center gap-1 rounded-md px-2 text-xs font-medium text-muted hover:text-ink lg:h-7">
              {label}
              <ChevronRight className="size-3 group-open:rotate-90" aria-hidden />
            </summary>
            {list}
          </details>
        );
      })}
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
          "flex h-10 items-center gap-2.5 rounded-md px-2 font-medium lg:h-7",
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
