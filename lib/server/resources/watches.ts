import { z } from "zod";
import { nameCursor } from "@/lib/config/cursors";
import { formatDuration } from "@/lib/config/duration";
import { closed } from "@/lib/config/fields";
import type { Watch } from "@/lib/db";
import { selectorOf } from "@/lib/spam/watches/selector";
import { setWatchInput } from "@/lib/spam/watches/set-watch";
import { pageSize, time } from "./pages";

const { name, site, preset, ...settings } = setWatchInput.shape;
// The path wins over the body. Were its part called `name`, a new name in a body would be dropped in silence.
const one = { watch: name, site };

export const watchInputs = {
  list: closed({ site, ...nameCursor.shape, limit: pageSize }),
  create: closed({ name, site, preset, ...settings }),
  show: closed(one),
  set: closed({ ...one, preset, ...settings }),
  change: closed({ ...one, ...settings }),
};

const texts = z.array(z.string());

export const watchShape = z.object({
  site: z.string(),
  name: z.string(),
  limit: z.int(),
  window: z.string(),
  ban: z.string().nullable().describe("Null: until cleared."),
  maxBan: z.string().nullable(),
  by: z.string().describe("`address` or `abuser`."),
  observe: z.boolean(),
  recipients: texts,
  ...{ on: texts, method: texts, path: texts, exceptPath: texts, status: texts, agent: texts, host: texts },
  distinct: z.string().nullable(),
  spareCrawlers: z.boolean(),
  createdAt: time,
});

export function presentWatch(watch: Watch): z.output<typeof watchShape> {
  const length = (seconds: number | null): string | null => (seconds ? formatDuration(seconds * 1000) : null);
  const selector = selectorOf(watch);
  const picked = (key: keyof NonNullable<typeof selector>): string[] => [...(selector?.[key] ?? [])];
  return {
    site: watch.siteId,
    name: watch.name,
    limit: watch.limit,
    window: formatDuration(watch.windowSeconds * 1000),
    ban: length(watch.banSeconds),
    maxBan: length(watch.maxBanSeconds),
    by: watch.countBy,
    observe: watch.observe,
    recipients: watch.recipients.split(",").filter(Boolean),
    on: picked("on"),
    method: picked("method"),
    path: picked("path"),
    exceptPath: picked("exceptPath"),
    status: picked("status"),
    agent: picked("agent"),
    host: picked("host"),
    distinct: watch.distinct,
    spareCrawlers: watch.spareCrawlers,
    createdAt: watch.createdAt.toISOString(),
  };
}
