"use client";

import { Monitor, Moon, Sun } from "lucide-react";
import { useSyncExternalStore, type ReactElement } from "react";
import { parseTheme, THEME_COOKIE, type Theme } from "./theme";

const YEAR_IN_SECONDS = 365 * 24 * 60 * 60;

const choices = [
  { theme: undefined, label: "System theme", Icon: Monitor },
  { theme: "light", label: "Light theme", Icon: Sun },
  { theme: "dark", label: "Dark theme", Icon: Moon },
] as const;

function subscribe(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return () => observer.disconnect();
}

/** The cookie lets the server send the next page in the right theme, with no flash. */
function choose(theme: Theme | undefined): void {
  if (theme === undefined) delete document.documentElement.dataset.theme;
  else document.documentElement.dataset.theme = theme;

  const age = theme === undefined ? 0 : YEAR_IN_SECONDS;
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${THEME_COOKIE}=${theme ?? ""}; Path=/; Max-Age=${age}; SameSite=Lax${secure}`;
}

export function ThemeToggle(): ReactElement {
  const current = useSyncExternalStore(
    subscribe,
    () => parseTheme(document.documentElement.dataset.theme),
    () => null,
  );
  return (
    <div role="group" aria-label="Theme" className="flex w-fit gap-0.5 rounded-md bg-subtle p-0.5">
      {choices.map(({ theme, label, Icon }) => (
        <button
          key={label}
          type="button"
          aria-label={label}
          title={label}
          aria-pressed={theme === current}
          onClick={() => choose(theme)}
          className="grid h-6 w-7 place-items-center rounded-sm text-muted hover:text-ink aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-xs"
        >
          <Icon className="size-3.5" aria-hidden />
        </button>
      ))}
    </div>
  );
}
