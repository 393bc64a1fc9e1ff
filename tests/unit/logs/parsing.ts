import type { Event } from "@/lib/events";
import { chooseFormat } from "@/lib/logs/choose-format";
import { logLines } from "@/lib/logs/log-lines";
import { jsonOf } from "@/lib/logs/log-reader";
import { chunked } from "../lists/reading";

/** What `doorward parse` finds in a log. */
export async function parse(content, options = {}) {
  const notices: string[] = [];
  const events: (Event & { lineNumber: number })[] = [];
  const reader = chooseFormat({ ...options, notice: (text) => notices.push(text) })();
  for await (const { firstLine, lines } of logLines(chunked(content), Infinity))
    reader.read(lines, firstLine, (sighting, lineNumber) =>
      events.push(JSON.parse(jsonOf(sighting, lineNumber))),
    );
  const reasons = [...reader.tally.skipped.keys()].map(({ reason }) => reason).join(" ");
  return { events, ips: events.map(({ ip }) => ip), notices, reasons, tally: reader.tally };
}
