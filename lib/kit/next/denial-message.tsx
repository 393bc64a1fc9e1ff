"use client";

// Next.js gives `forbidden.tsx` no props, and renders it before the page has answered. So the message is left in the
// browser by the denied page, just before it calls `forbidden()`, and picked up from there.

import { usePathname } from "next/navigation.js";
import { useSyncExternalStore, type ReactNode } from "react";

// Global, because the page and the 403 page may each use another copy of the kit.
const LAST = Symbol.for("doorward.lastDenial");
const shared = globalThis as { [LAST]?: { pathname: string; message: string } };

function remember(pathname: string, message: string): void {
  // On the server it is shared by everyone's requests.
  if (typeof window !== "undefined") shared[LAST] = { pathname, message };
}

const subscribe = (): (() => void) => () => undefined;

export function LeaveMessage({ message, children }: { message: string; children: ReactNode }): ReactNode {
  // During the render, because what follows throws and no effect of this tree will ever run.
  remember(usePathname(), message);
  return children;
}

/** For `forbidden.tsx`: the message of the denial that led there, or else its children. */
export function DenialMessage({ children }: { children?: ReactNode }): ReactNode {
  const pathname = usePathname();
  const read = (): string | undefined =>
    shared[LAST]?.pathname === pathname ? shared[LAST].message : undefined;
  return useSyncExternalStore(subscribe, read, () => undefined) ?? children;
}
