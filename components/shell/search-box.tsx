"use client";

import clsx from "clsx";
import { Search } from "lucide-react";
import Form from "next/form";
import { usePathname, useSearchParams } from "next/navigation";
import { type ReactElement, useEffect, useRef } from "react";
import { useHydrated } from "@/components/ui/use-hydrated";

/** Takes an address, a range, a reference or an abuser id to `/search`, which knows where each leads. */
export function SearchBox({ className }: { className?: string }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const path = usePathname();
  const site = useSearchParams().get("site");
  const apple = useHydrated() && /Mac|iPhone|iPad/.test(navigator.userAgent);

  useEffect(() => {
    function focusOnShortcut(event: KeyboardEvent): void {
      const held = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;

      if (!held || event.key.toLowerCase() !== "k") return;
      event.preventDefault();
      input.current!.focus();
      input.current!.select();
    }
    document.addEventListener("keydown", focusOnShortcut);
    return () => document.removeEventListener("keydown", focusOnShortcut);
  }, []);

  // The text stays on the page of results, to be corrected.
  useEffect(() => {
    if (path !== "/search") input.current!.value = "";
  }, [path]);

  return (
    <Form
      action="/search"
      prefetch={false}
      role="search"
      aria-label="All sites"
      className={clsx("relative", className)}
    >
      {site && <input type="hidden" name="site" value={site} />}
      <Search className="pointer-events-none absolute top-2 left-2 size-4 text-muted" aria-hidden />
      <input
        ref={input}
        name="q"
        aria-label="Look up"
        aria-keyshortcuts="Control+K Meta+K"
        title="An address, a range, a reference such as R-12, or an abuser id"
        placeholder="Address, R-12…"
        enterKeyHint="search"
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        maxLength={200}
        className="peer h-8 w-full rounded-md border bg-canvas pr-2 pl-8 text-base placeholder:text-muted focus-visible:-outline-offset-1 sm:text-sm"
      />
      <kbd
        aria-hidden
        className="pointer-events-none absolute top-1.5 right-1.5 hidden rounded-sm border bg-surface px-1 font-sans text-xs/[18px] text-muted lg:peer-placeholder-shown:block"
      >
        {apple ? "⌘K" : "Ctrl K"}
      </kbd>
    </Form>
  );
}
