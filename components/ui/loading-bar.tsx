"use client";

import { useLinkStatus } from "next/link";
import type { ReactNode } from "react";
import { createPortal } from "react-dom";

/**
 * Put inside a `Link`: a bar along the top of the window while its page loads. Pages have no `loading.tsx`,
 * because streaming one would send status 200 before the page's guard could refuse.
 */
export function LoadingBar(): ReactNode {
  const { pending } = useLinkStatus();
  if (!pending) return null;
  return createPortal(
    <div
      role="progressbar"
      aria-label="Loading"
      className="fixed inset-x-0 top-0 z-50 h-0.5 origin-left animate-load bg-accent"
    />,
    document.body,
  );
}
