import { type LineBatch, LONGEST_LINE, splitLines } from "@/lib/text/lines";
import { TextFile } from "@/lib/text/text-file";
import { withHead } from "@/lib/text/with-head";

const VISIBLE_CR = "\u240d";

/**
 * The lines of a whole log, whatever its packing and encoding. A carriage return ends a line only in a log that has
 * no line feed. Elsewhere a visitor may have sent it, to start a line of their own.
 */
export function logLines(
  bytes: AsyncIterable<Uint8Array>,
  maxBytes: number,
  sliceBytes?: number,
): AsyncGenerator<LineBatch> {
  return withHead(new TextFile(bytes, maxBytes, sliceBytes), LONGEST_LINE, (head, text) =>
    head.some((chunk) => chunk.includes("\n")) ? splitAtLineFeeds(text) : splitLines(text),
  );
}

async function* splitAtLineFeeds(text: AsyncIterable<string>): AsyncGenerator<LineBatch> {
  let hasCr = false;
  async function* shown(): AsyncGenerator<string> {
    for await (const chunk of text) {
      hasCr ||= chunk.includes("\r");
      yield hasCr ? chunk.replaceAll("\r", VISIBLE_CR) : chunk;
    }
  }
  for await (const { firstLine, lines } of splitLines(shown()))
    yield { firstLine, lines: hasCr ? lines.map((line) => withoutEnding(line, VISIBLE_CR)) : lines };
}

/** The line without the carriage returns at its end. One that was cut keeps its length, which says so. */
export function withoutEnding(line: string, cr = "\r"): string {
  if (line.length > LONGEST_LINE) return line.slice(0, LONGEST_LINE + 1);
  let end = line.length;
  while (line[end - 1] === cr) end--;
  return line.slice(0, end);
}
