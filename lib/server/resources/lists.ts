import { z } from "zod";
import { nameCursor } from "@/lib/config/cursors";
import { formatDuration } from "@/lib/config/duration";
import { closed } from "@/lib/config/fields";
import { addListInput } from "@/lib/lists/subscriptions/add-list";
import { changeListInput } from "@/lib/lists/subscriptions/change-list";
import type { ListedSubscription } from "@/lib/lists/subscriptions/find-lists";
import { type Synced, syncInput } from "@/lib/lists/subscriptions/sync-list";
import { pageSize, time } from "./pages";

const { name, site, ...settings } = changeListInput.shape;
// The path wins over the body. Were its part called `name`, a new name in a body would be dropped in silence.
const one = { list: name, site };

export const listInputs = {
  list: closed({ site, ...nameCursor.shape, limit: pageSize }),
  create: closed(addListInput.shape),
  show: closed(one),
  change: closed({ ...one, ...settings }),
  sync: closed({ ...one, force: syncInput.shape.force }),
};

export const listShape = z.object({
  site: z.string(),
  name: z.string(),
  source: z.string().describe("The host and the file's name. The rest of the URL may hold a token."),
  every: z.string(),
  format: z.string().nullable(),
  columns: z.string().nullable(),
  watch: z.string().describe("What its reports have as their `watch`."),
  entries: z.int(),
  skipped: z.int().describe("Lines of the last fetch that gave no block."),
  firstSkip: z.string().nullable(),
  lastError: z.string().nullable().describe("Why the last fetch changed nothing. Null when it went well."),
  fetching: z.boolean(),
  syncedAt: time.nullable(),
  dueAt: time,
  createdBy: z.string(),
  createdAt: time,
});

export const syncShape = listShape.extend({
  changes: z
    .object({ added: z.int(), lifted: z.int(), cleared: z.int().describe("Entries that stay cleared.") })
    .nullable()
    .describe("Null when the publisher said that the list had not changed."),
});

export function presentList(list: ListedSubscription): z.output<typeof listShape> {
  const { name, source, format, columns, watch, entries, skipped, firstSkip, lastError, fetching } = list;
  return {
    ...{ site: list.siteId, name, source, every: formatDuration(list.everySeconds * 1000), format, columns },
    ...{ watch, entries, skipped, firstSkip, lastError, fetching },
    syncedAt: list.syncedAt?.toISOString() ?? null,
    dueAt: list.dueAt.toISOString(),
    createdBy: list.createdBy,
    createdAt: list.createdAt.toISOString(),
  };
}

export function presentSync({ changes }: Synced, list: ListedSubscription): z.output<typeof syncShape> {
  return { ...presentList(list), changes };
}
