import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

const EVERY_MS = 5000;

/** Reloads the page's data while it is in view, but not from under a dialog or a selection. */
export function useAutoRefresh(paused: boolean): void {
  const router = useRouter();
  const [refreshing, startTransition] = useTransition();
  useEffect(() => {
    if (paused || refreshing) return undefined;
    const timer = setInterval(() => {
      if (document.hidden || document.querySelector("[role=dialog], [role=menu]")) return;
      // A refresh that fails becomes a full load, which would swap the page for the browser's error.
      fetch("/icon.svg", { method: "HEAD", cache: "no-store" }).then(
        ({ ok }) => ok && startTransition(() => router.refresh()),
        () => undefined,
      );
    }, EVERY_MS);
    return () => clearInterval(timer);
  }, [router, paused, refreshing]);
}
