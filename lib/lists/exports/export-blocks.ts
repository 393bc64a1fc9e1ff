import { z } from "zod";
import { formatNetwork, networkOfKey } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { Rulebook } from "@/lib/spam/blocklist/rulebook";
import { StoredBlocks } from "@/lib/spam/blocklist/stored-blocks";
import type { Holes } from "@/lib/spam/blocklist/holes";
import { type Auth, siteOf } from "@/policies";
import { LIST_FORMATS } from "../formats";
import type { ListFormat } from "../formats/types";

const PAGE = 5000;

export const effectiveInput = z.object({
  site: field.optional(field.slug),
  format: z.enum(LIST_FORMATS, `must be one of ${LIST_FORMATS.join(", ")}`),
});

interface Writer {
  start?: string;
  entry: (range: string, expiresAt: string | null, isFirst: boolean) => string;
  end?: string;
}

/** A piece of a range may stand for several reports, so there is no report's reason or id to write. */
const WRITERS: Record<ListFormat, Writer> = {
  plain: { entry: (range) => `${range}\n` },
  nginx: { entry: (range) => `deny ${range};\n` },
  csv: { start: "range,expiresAt\n", entry: (range, expiresAt) => `${range},${expiresAt ?? ""}\n` },
  json: {
    start: "[",
    entry: (range, expiresAt, isFirst) => `${isFirst ? "" : ","}\n${JSON.stringify({ range, expiresAt })}`,
    end: "\n]\n",
  },
};

/** A site's effective blocks: the ranges that the feed gives, each once. */
export async function exportBlocks(
  auth: Auth,
  { site, format }: z.output<typeof effectiveInput>,
): Promise<AsyncGenerator<string>> {
  const { siteId } = await auth.authorize("address.list", { siteId: siteOf(auth, site) });
  // A command keeps none in memory.
  const rulebook = new Rulebook();
  await rulebook.load();
  return write(WRITERS[format], siteId, rulebook.site(siteId).holes);
}

async function* write({ start, entry, end }: Writer, siteId: string, holes: Holes): AsyncGenerator<string> {
  if (start) yield start;
  const [now, pieces] = [Date.now(), new Set<string>()];
  let count = 0;
  for (let after: string | null = ""; after !== null;) {
    const { ends, next } = await new StoredBlocks(siteId, holes, now).page(after, PAGE);
    let text = "";
    for (const [key, until] of ends) {
      if (pieces.has(key)) continue;
      // A piece comes with the report around it, so it may lie ahead and come up again.
      if (next !== null && key > next) pieces.add(key);
      const expiresAt = until === Infinity ? null : new Date(until!).toISOString();
      text += entry(formatNetwork(networkOfKey(key)), expiresAt, count++ === 0);
    }
    yield text;
    after = next;
  }
  if (end) yield end;
}
