import { InputError } from "@/lib/errors";

export const LINE_END = /\r\n|\r|\n/g;

/** A longer line is cut to one character more than this, which is how a reader can tell. */
export const LONGEST_LINE = 65_536;

/** Past this it is no long line among others: the file has no lines, and reading on would only take time. */
const ENDLESS_LINE = 8_000_000;

export type LineBatch = { readonly firstLine: number; readonly lines: readonly string[] };

/** Splits text at LF, CRLF and CR, also when they are mixed. Lines count from 1. */
export async function* splitLines(
  text: AsyncIterable<string>,
  longest = LONGEST_LINE,
): AsyncGenerator<LineBatch> {
  const cut = (line: string): string => (line.length > longest ? line.slice(0, longest + 1) : line);
  let unended = 0;
  let firstLine = 1;
  let rest = "";
  let endedWithCr = false;
  for await (const chunk of text) {
    if (chunk === "") continue;
    const fresh = endedWithCr && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    endedWithCr = chunk.endsWith("\r");

    const lines = fresh.includes("\r") ? fresh.split(LINE_END) : fresh.split("\n");
    unended = lines.length === 1 ? unended + fresh.length : lines.at(-1)!.length;
    lines[0] = rest.length > longest ? rest : cut(rest + lines[0]!);
    rest = cut(lines.pop()!);
    if (lines.length > 0) yield { firstLine, lines: fresh.length > longest ? lines.map(cut) : lines };
    firstLine += lines.length;
    if (unended > ENDLESS_LINE)
      throw new InputError("file", `Line ${firstLine} is longer than 8 million characters.`);
  }
  if (rest !== "") yield { firstLine, lines: [rest] };
}

/** The text after its first `count` lines, with its line ends as they are. */
export async function* dropLines(text: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  let afterCr = false;
  for await (const chunk of text) {
    let at = 0;
    for (; at < chunk.length && (left > 0 || afterCr); at++) {
      const char = chunk[at];
      const completesCrlf = afterCr && char === "\n";
      afterCr = left > 0 && char === "\r";
      if (completesCrlf) continue;
      if (left === 0) break;
      if (char === "\r" || char === "\n") left--;
    }
    if (at < chunk.length) yield chunk.slice(at);
  }
}
