import type { ReactElement, ReactNode } from "react";
import { NavLinks, type NavGroup } from "./nav-links";
import { Sidebar } from "./sidebar";
import { ThemeToggle } from "./theme-toggle";

export interface AppShellProps {
  groups: readonly NavGroup[];
  siteSwitcher?: ReactNode;
  /** Who is signed in, and the way out. */
  account: ReactNode;
  /** The page. Its top-level blocks are stacked with even space between them. */
  children: ReactNode;
}

export function AppShell({ groups, siteSwitcher, account, children }: AppShellProps): ReactElement {
  return (
    <div className="min-h-dvh lg:flex">
      <a
        href="#content"
        className="fixed top-2 left-2 z-50 rounded-md border bg-surface px-3 py-2 font-medium not-focus:-translate-y-20"
      >
        Skip to content
      </a>
      <Sidebar>
        <div className="empty:hidden">{siteSwitcher}</div>
        <NavLinks groups={groups} />
        <div className="mt-auto space-y-2 border-t pt-3">
          <ThemeToggle />
          {account}
        </div>
      </Sidebar>
      <main id="content" tabIndex={-1} className="min-w-0 flex-1 scroll-mt-14 outline-none">
        <div className="mx-auto flex max-w-6xl flex-col gap-5 px-4 py-5 sm:px-8 sm:py-8">{children}</div>
      </main>
    </div>
  );
}
