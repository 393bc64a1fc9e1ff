"use client";

import clsx from "clsx";
import { Menu, X } from "lucide-react";
import {
  useId,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from "react";
import { Button } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { SearchBox } from "./search-box";

/**
 * A column on wide screens and a top bar with a menu on narrow ones. Both are the same elements,
 * so no link, control or id is on the page twice.
 */
export function Sidebar({ children }: { children: ReactNode }): ReactElement {
  const [open, setOpen] = useState(false);
  const toggle = useRef<HTMLButtonElement>(null);
  const menuId = useId();

  function closeAfterLink({ target }: MouseEvent): void {
    if (target instanceof Element && target.closest("a[href]") !== null) setOpen(false);
  }

  function closeOnEscape({ key }: KeyboardEvent): void {
    if (!open || key !== "Escape") return;
    setOpen(false);
    toggle.current?.focus();
  }

  return (
    <header
      onKeyDown={closeOnEscape}
      className="sticky top-0 z-30 flex max-h-dvh shrink-0 flex-col border-b bg-surface lg:h-dvh lg:w-60 lg:border-r lg:border-b-0"
    >
      <div className="flex shrink-0 gap-3 px-4 max-lg:h-14 max-lg:items-center lg:flex-col lg:px-3 lg:pt-4 lg:pb-1">
        <Logo className="lg:px-1" />
        <SearchBox className="min-w-0 max-lg:ml-auto max-lg:max-w-72 max-lg:flex-1" />
        <Button
          ref={toggle}
          variant="ghost"
          size="icon"
          className="lg:hidden"
          aria-label="Menu"
          aria-expanded={open}
          aria-controls={menuId}
          onClick={() => setOpen(!open)}
        >
          {open ? <X aria-hidden /> : <Menu aria-hidden />}
        </Button>
      </div>
      <div
        id={menuId}
        onClick={closeAfterLink}
        className={clsx(
          "flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto p-3 pt-1",
          !open && "max-lg:hidden",
        )}
      >
        {children}
      </div>
    </header>
  );
}
