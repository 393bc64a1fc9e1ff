"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import type { ReactElement, ReactNode } from "react";
import { Select } from "@/components/ui/select";
import { AppShell } from "./app-shell";
import type { NavGroup } from "./nav-links";

interface SiteChoice {
  id: string;
  name: string;
  groups: NavGroup[];
}

interface DashboardShellProps {
  sites: SiteChoice[];
  defaultSite: string;
  account: ReactNode;
  children: ReactNode;
}

/** The site is in the URL, which a layout cannot read, so the browser picks among the sites' menus. */
export function DashboardShell({ sites, defaultSite, account, children }: DashboardShellProps): ReactElement {
  const router = useRouter();
  const section = `/${usePathname().split("/")[1]}`;
  const named = useSearchParams().get("site");
  const site = sites.find(({ id }) => id === named) ?? sites.find(({ id }) => id === defaultSite);

  function switchTo(id: string): void {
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
    </Select>
  );
  return (
    <AppShell groups={site?.groups ?? []} siteSwitcher={switcher} account={account}>
      {children}
    </AppShell>
  );
}
