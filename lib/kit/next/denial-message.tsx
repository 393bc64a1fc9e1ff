"use client";

// Next.js gives `forbidden.tsx` no props, and renders it before the page has answered. So the message is left in the
// browser by the denied page, just before it calls `forbidden()`, and picked up from there.

import { usePathname } from "next/navigation.js";
import { useSyncExternalStore, type ReactNode } from "react";

let last: { pathname: string; message: string } | undefined;

function remember(pathname: string, message: string): void {
  // On the server this module is shared by everyone's requests.
  if (typeof window !== "undefined") last = { pathname, message };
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
  const read = (): string | undefined => (last?.pathname === pathname ? last.message : undefined);
  return useSyncExternalStore(subscribe, read, () => undefined) ?? children;
}
