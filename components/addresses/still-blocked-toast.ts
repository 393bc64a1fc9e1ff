import { startTransition } from "react";
import { letInAction } from "@/app/(dashboard)/addresses/actions";
import { callAction } from "@/components/ui/call-action";
import { toast, type ToastOptions } from "@/components/ui/toast";
import type { Cleared, StillBlocked } from "@/lib/spam/addresses/still-blocked";

export function clearedText({ cleared, stillBlocked: [first, ...others] }: Cleared): string {
  const done = `Cleared ${cleared.length} ${cleared.length === 1 ? "report" : "reports"}`;
  if (!first) return done;
  const rest =
    others.length === 0
      ? ""
      : ` ${others.length} more ${others.length === 1 ? "is" : "are"} still blocked too.`;
  return `${done}, but ${first.ip} is still blocked by ${first.by.join(" and ")}.${rest}`;
}

export function stillBlockedToast(stillBlocked: StillBlocked[], refresh: () => void): ToastOptions {
  if (stillBlocked.length === 0) return {};
  const visitors = stillBlocked.filter(({ mayLetIn }) => mayLetIn);
  if (visitors.length === 0) return { tone: "warning" };
  const label = stillBlocked.length === 1 ? "Let in" : `Let ${visitors.length} in`;
  const ranges = stillBlocked.length - visitors.length;
  return {
    tone: "warning",
    offer: { label, run: () => startTransition(() => letAllIn(visitors, ranges).then(refresh)) },
  };
}

async function letAllIn(visitors: StillBlocked[], ranges: number): Promise<void> {
  for (const [done, { ip, site }] of visitors.entries()) {
    const result = await callAction(letInAction, { ip, site });
    if (!result.ok)
      return toast(`Let in ${done} of ${visitors.length}. ${result.message}`, { tone: "danger" });
  }
  const who = visitors.length === 1 ? `${visitors[0]!.ip} is` : `${visitors.length} visitors are`;
  if (ranges === 0) toast(`${who} let in`);
  else
    toast(`${who} let in. ${ranges} ${ranges === 1 ? "range is" : "ranges are"} still blocked.`, {
      tone: "warning",
    });
}
