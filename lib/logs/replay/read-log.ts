import { countingNetwork } from "@/lib/address";
import { InputError, TooLargeError } from "@/lib/errors";
import { excerpt } from "@/lib/text/excerpt";
import { splitLines } from "@/lib/text/lines";
import { TextFile } from "@/lib/text/text-file";
import { readLogLine } from "./log-line";
import { RequestTable } from "./request-table";

const MAX_LOG_BYTES = 8 * 2 ** 30;
export const MAX_LOG_LINES = 20_000_000;
const SAMPLES = 10;

export interface UnreadableLine {
  line: number;
  reason: string;
  text: string;
}

export interface Log {
  table: RequestTable;
  unreadable: number;
  unreadableSamples: UnreadableLine[];
}

export async function readLog(
  bytes: AsyncIterable<Uint8Array>,
  ipv6Prefix: number,
  maxLines: number,
): Promise<Log> {
  const log: Log = { table: new RequestTable(), unreadable: 0, unreadableSamples: [] };
  for await (const { firstLine, lines } of splitLines(new TextFile(bytes, MAX_LOG_BYTES))) {
    lines.forEach((raw, at) => {
      const text = raw.trim();
      if (text === "") return;
      const request = readLogLine(text);
      if (typeof request !== "string")
        log.table.add(countingNetwork(request.address, ipv6Prefix), request.time);
      else if (++log.unreadable <= SAMPLES) {
        log.unreadableSamples.push({ line: firstLine + at, reason: request, text: excerpt(text, 200) });
      }
    });
    if (log.table.requests + log.unreadable > maxLines) {
      throw new TooLargeError(
        `The log has more than ${maxLines.toLocaleString("en-US")} lines. Replay a part of it.`,
      );
    }
  }

  // "Nobody would have been blocked" is the wrong thing to say about a log that was not understood.
  const [sample] = log.unreadableSamples;
  if (log.table.requests === 0 && sample !== undefined) {
    throw new InputError(
      "file",
      `No line is in the common or combined log format. Line ${sample.line}: ${sample.reason}`,
    );
  }
  return log;
}
