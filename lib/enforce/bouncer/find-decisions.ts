import { z } from "zod";
import * as field from "@/lib/config/fields";
import { parseInput } from "@/lib/config/fields";
import { blocksAround } from "@/lib/spam/blocklist/effective";
import { type Auth, siteOf } from "@/policies";
import { type Puller, recordPull } from "../enforcers/record-pull";
import { readFeed } from "../feed/read-feed";
import { decisionOf } from "./decisions";
import { allDecisions } from "./stream-decisions";

export const decisionsInput = z.object({
  site: field.optional(field.slug),
  ip: field.optional(field.address),
  range: field.optional(field.network),
  scope: z.string().optional(),
  value: z.string().optional(),
  type: z.string().optional(),
});

/** The gate shares this process, and waits while a page is read. */
const SMALL_PAGE = 200;

/** JSON: the decisions that cover an address or a range, from memory, or all of them in pieces. `null` for none. */
export async function findDecisions(
  auth: Auth,
  { site, ip, range, scope, value, type }: z.output<typeof decisionsInput>,
  puller: Puller,
): Promise<string | AsyncGenerator<string>> {
  const siteId = siteOf(auth, site);
  if (!auth.can("address.list", { siteId })) await auth.authorize("address.list", { siteId });
  const answer = (found: string | AsyncGenerator<string>): typeof found => {
    void recordPull(auth, siteId, "lookup", puller);
    return found;
  };
  // Bouncers also ask about countries and captchas.
  if ((scope && !/^(ip|range)$/i.test(scope)) || (type && type.toLowerCase() !== "ban")) return "null";
  const target = ip ?? range ?? (value ? parseInput(field.network, value, () => "value") : undefined);
  if (!target)
    return answer(arrayOf(allDecisions(await readFeed(siteId, undefined, SMALL_PAGE), SMALL_PAGE)));
  const now = Date.now();
  const found = [...blocksAround(siteId, target, now)].sort(
    ([, a], [, b]) => Number(b! > a!) - Number(b! < a!),
  );
  return answer(
    found.length === 0 ? "null" : JSON.stringify(found.map(([key, end]) => decisionOf(key, end, now))),
  );
}

async function* arrayOf(items: AsyncGenerator<string>): AsyncGenerator<string> {
  let started = false;
  for await (const some of items) {
    yield started ? some : `[${some}`;
    started = true;
  }
  yield started ? "]" : "null";
}
