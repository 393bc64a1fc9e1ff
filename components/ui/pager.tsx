import { ChevronRight, ChevronsLeft } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { ButtonLink } from "./button";
import { withQuery } from "./with-query";

export interface PagerProps {
  /** Leave out on the first page. */
  firstHref?: string | null;
  /** Leave out on the last page. */
  nextHref?: string | null;
  summary?: ReactNode;
}

/** `<Pager {...pageLinks("/keys", input, keys)} />`, where `query` is what the URL says. */
export function pageLinks(
  path: string,
  query: Record<string, string | number | undefined>,
  { nextCursor }: { nextCursor: string | number | null },
  name = "cursor",
): PagerProps {
  return {
    firstHref: query[name] === undefined ? null : withQuery(path, { ...query, [name]: undefined }),
    nextHref: nextCursor === null ? null : withQuery(path, { ...query, [name]: nextCursor }),
  };
}

/** The foot of a flush `Card`. A cursor only leads forward, so the way back is to the first page. */
export function Pager({ firstHref, nextHref, summary }: PagerProps): ReactElement | null {
  if (!firstHref && !nextHref && summary === undefined) return null;
  return (
    <nav aria-label="Pages" className="flex min-h-11 flex-wrap items-center gap-2 border-t px-4 py-2">
      <span className="mr-auto text-xs text-muted">{summary}</span>
      {firstHref && (
        <ButtonLink href={firstHref} size="sm">
          <ChevronsLeft aria-hidden />
          First page
        </ButtonLink>
      )}
      {nextHref && (
        <ButtonLink href={nextHref} rel="next" size="sm">
          Next page
          <ChevronRight aria-hidden />
        </ButtonLink>
      )}
    </nav>
  );
}
