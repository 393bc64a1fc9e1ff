import { useState } from "react";
import type { Page } from "@/lib/db/paging";
import { useAutoRefresh } from "./use-auto-refresh";

interface Steady<Row> {
  page: Page<Row>;
  /** What waits, as a button would say it. */
  waiting: string | undefined;
  show: () => void;
}

/**
 * Keeps a list that refreshes by itself from moving under someone who is `busy` with it. New rows then wait until
 * they are asked for. What the user does, such as clearing or turning the page, always shows at once.
 */
export function useSteadyPage<Row extends { id: string }>(
  latest: Page<Row>,
  { busy, paused }: { busy: boolean; paused: boolean },
): Steady<Row> {
  const refreshes = useAutoRefresh(paused);
  const [state, setState] = useState({ latest, refreshes, page: latest });
  if (state.latest !== latest) {
    const automatic = refreshes !== state.refreshes;
    const held =
      automatic &&
      state.page.data.length > 0 &&
      moves(state.page, latest) &&
      (busy || newIn(state.latest, state.page) > 0);
    setState({ latest, refreshes, page: held ? state.page : latest });
  }

  const { page } = state;
  const fresh = newIn(latest, page);
  const more = fresh === latest.data.length && latest.nextCursor !== null ? "+" : "";
  return {
    page,
    waiting: page === latest ? undefined : fresh > 0 ? `${fresh}${more} new` : "Show changes",
    show: () => setState({ latest, refreshes, page: latest }),
  };
}

function moves({ data: before }: Page<{ id: string }>, { data: after }: Page<{ id: string }>): boolean {
  return before.length !== after.length || before.some(({ id }, at) => id !== after[at]!.id);
}

/** Ids only grow, which tells a new row from one that has moved up from the next page. */
function newIn(latest: Page<{ id: string }>, shown: Page<{ id: string }>): number {
  const newest = Math.max(...shown.data.map(({ id }) => Number(id)));
  return latest.data.filter(({ id }) => Number(id) > newest).length;
}
