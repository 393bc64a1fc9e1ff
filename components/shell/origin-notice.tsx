"use client";

import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import { useHydrated } from "@/components/ui/use-hydrated";

/** Only the browser knows for certain where it is: a proxy may have changed the request. */
export function OriginNotice({
  expected,
  advice,
}: {
  expected: string;
  advice: string;
}): ReactElement | null {
  if (!useHydrated() || location.origin === expected) return null;
  return (
    <div className="fixed inset-x-4 bottom-4 z-50 mx-auto max-w-xl wrap-anywhere">
      <Alert tone="danger" title={`The dashboard does not work at ${location.origin}.`}>
        {advice}
      </Alert>
    </div>
  );
}
