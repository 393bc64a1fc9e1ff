import type { z } from "zod";
import type { Watch } from "@/lib/db";
import { ACCESS_LOG, GATE } from "@/lib/events";
import { selectorOf } from "@/lib/spam/watches/selector";
import { type Counting, countingInput, countingOf } from "@/lib/spam/watches/watch-input";
import { ANY_KIND } from "./read-log";

/** What to replay: a stored watch or a preset, with whatever else is given on top. */
export function replayRule(given: z.output<typeof countingInput>, watch?: Watch): Counting {
  const stored = watch && {
    ...countingInput.parse({ ...selectorOf(watch), distinct: watch.distinct }),
    limit: watch.limit,
    window: watch.windowSeconds * 1000,
    spareCrawlers: watch.spareCrawlers,
  };
  const onTop = Object.entries(given).filter(([, value]) => value !== undefined);
  const rule = countingOf({ ...stored, ...Object.fromEntries(onTop) }, [ANY_KIND]);
  // An access log holds the requests that the gate would have been asked about.
  if (rule.selector?.on.includes(GATE)) rule.selector.on = [...rule.selector.on, ACCESS_LOG];
  return rule;
}
