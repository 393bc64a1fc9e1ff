"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { type ReactElement, type ReactNode, useEffect } from "react";
import { Select } from "@/components/ui/select";
import { withQuery } from "@/components/ui/with-query";
import { AppShell } from "./app-shell";
import type { NavGroup } from "./nav-links";

/** No slug can be spelled so. */
const ALL = "*";

interface SiteChoice {
  id: string;
  name: string;
  groups: NavGroup[];
}

interface DashboardShellProps {
  sites: SiteChoice[];
  /** The user has more sites than these. */
  more: boolean;
  defaultSite: string;
  account: ReactNode;
  children: ReactNode;
}

/** The site is in the URL, which a layout cannot read, so the browser picks among the sites' menus. */
export function DashboardShell({
  sites,
  more,
  defaultSite,
  account,
  children,
}: DashboardShellProps): ReactElement {
  const router = useRouter();
  const section = `/${usePathname().split("/")[1]}`;
  const named = useSearchParams().get("site");
  const site = sites.find(({ id }) => id === named) ?? sites.find(({ id }) => id === defaultSite);

  // A link may lead to a site whose menu is not among these. A refresh renders the layout again, with it.
  const missing = more && named !== site?.id ? named : null;
  useEffect(() => {
    if (missing !== null) router.refresh();
  }, [missing, router]);

  function switchTo(id: string): void {
    if (id === ALL) return router.push(withQuery("/switch-site", { site: named }));
    const links = sites.find((choice) => choice.id === id)?.groups.flatMap((group) => group.links) ?? [];
    const target = links.find(({ href }) => href === section) ?? links[0];
    router.push(`${target?.href ?? "/spam-reports"}?site=${id}`);
  }

  const switcher = sites.length > 1 && (
    <Select aria-label="Current site" value={site?.id} onChange={(event) => switchTo(event.target.value)}>
      {sites.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
      {more && <option value={ALL}>All sites…</option>}
    </Select>
  );
  return (
    <AppShell groups={site?.groups ?? []} siteSwitcher={switcher} account={account}>
      {children}
    </AppShell>
  );
}
