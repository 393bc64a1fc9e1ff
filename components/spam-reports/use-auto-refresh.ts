import { useRouter } from "next/navigation";
import { useEffect, useState, useTransition } from "react";

const EVERY_MS = 5000;

/**
 * Reloads the page's data while it is in view, but not from under a dialog or a selection. It gives the number of
 * reloads so far, which changes in the same render as the data.
 */
export function useAutoRefresh(paused: boolean): number {
  const router = useRouter();
  const [refreshing, startTransition] = useTransition();
  const [count, setCount] = useState(0);
  useEffect(() => {
    function refresh(): void {
      router.refresh();
      setCount((before) => before + 1);
    }
    if (paused || refreshing) return undefined;
    const timer = setInterval(() => {
      if (document.hidden || document.querySelector("[role=dialog], [role=menu]")) return;
      // A refresh that fails becomes a full load, which would swap the page for the browser's error.
      fetch("/icon.svg", { method: "HEAD", cache: "no-store" }).then(
        ({ ok }) => ok && startTransition(refresh),
        () => undefined,
      );
    }, EVERY_MS);
    return () => clearInterval(timer);
  }, [router, paused, refreshing]);
  return count;
}
