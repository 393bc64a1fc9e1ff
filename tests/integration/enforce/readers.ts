// Programs that read blocks, as small as their protocols allow.
import { covers, formatNetwork, networkOfKey, parseAddress, parseNetwork } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { db } from "@/lib/db";
import { decisionsInput, findDecisions } from "@/lib/enforce/bouncer/find-decisions";
import { streamDecisions } from "@/lib/enforce/bouncer/stream-decisions";
import { listBlocks } from "@/lib/enforce/feed/list-blocks";
import { readFeed } from "@/lib/enforce/feed/read-feed";
import { effectiveInput, exportBlocks } from "@/lib/lists/exports/export-blocks";
import { allowAddress, allowInput } from "@/lib/spam/allow/allow-rules";
import { clearReports } from "@/lib/spam/reports/clear-reports";
import { operator } from "../../support/in-process";

export const AGENT = { ip: "192.0.2.200", userAgent: "doorward-firewall/0.2.0" };
export const BOUNCER = { ip: "192.0.2.201", userAgent: "made-up-bouncer/v1" };

export const allow = (ip: string, more = {}) =>
  allowAddress(operator, parseInput(allowInput, { ip, ...more }));
export const pull = (input = {}, auth = operator, puller = AGENT) => listBlocks(auth, input, puller);

export async function clear(ip: string) {
  const open = await db().spamReport.findMany({ where: { ip, open: true } });
  if (open.length > 0) await clearReports(operator, { ids: open.map(({ id }) => String(id)) });
}

async function whole(text: string | AsyncIterable<string>) {
  let all = "";
  for await (const piece of text) all += piece;
  return all;
}

export const stream = async (input = {}, puller = BOUNCER, auth = operator) =>
  JSON.parse(await whole(await streamDecisions(auth, input, puller)));
export const decisions = async (input = {}) =>
  JSON.parse(await whole(await findDecisions(operator, parseInput(decisionsInput, input), BOUNCER)));
export const effective = async (format: string, site?: string) =>
  whole(await exportBlocks(operator, parseInput(effectiveInput, { format, site })));

/** When an address's block ends, by a map from range to end. */
export function endIn(held: Map<string, number>, ip: string) {
  const ends = [...held].filter(([range]) => covers(parseNetwork(range)!, parseAddress(ip)!));
  const end = Math.max(...ends.map(([, end]) => end));
  return end > Date.now() ? end : null;
}

export class FeedReader {
  held = new Map<string, number>();
  cursor: string | undefined;

  constructor(
    private size: number,
    private site = "default",
  ) {}

  async readPage() {
    const { reset, ends, cursor, more } = await readFeed(this.site, this.cursor, this.size);
    if (reset) this.held.clear();
    for (const [key, end] of ends) {
      const range = formatNetwork(networkOfKey(key));
      if (end === null) this.held.delete(range);
      else this.held.set(range, end);
    }
    this.cursor = cursor;
    return more;
  }

  async catchUp() {
    while (await this.readPage());
    return this.held;
  }
}
