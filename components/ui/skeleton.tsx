import clsx from "clsx";
import type { ReactElement } from "react";

function Skeleton({ className = "h-4 w-full" }: { className?: string }): ReactElement {
  return <div aria-hidden className={clsx("rounded-md bg-line motion-safe:animate-pulse", className)} />;
}

/** Stands in for a `Table`, at the same row height so that the page does not jump. */
export function TableSkeleton({ rows = 6, columns = 4 }: { rows?: number; columns?: number }): ReactElement {
  return (
    <div role="status" aria-label="Loading" className="divide-y">
      {Array.from({ length: rows + 1 }, (_, row) => (
        <div key={row} className="flex h-11 items-center gap-6 px-4 first:h-8">
          {Array.from({ length: columns }, (_, column) => (
            <div key={column} className="flex-1 first:flex-2">
              <Skeleton className={row === 0 ? "h-2 w-1/3" : "h-3 w-3/4"} />
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}
