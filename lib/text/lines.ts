export const LINE_END = /\r\n|\r|\n/g;

/** A longer line is cut to one character more than this, which is how a reader can tell. */
export const LONGEST_LINE = 65_536;

export type LineBatch = { readonly firstLine: number; readonly lines: readonly string[] };

/** Splits text at LF, CRLF and CR, also when they are mixed. Lines count from 1. */
export async function* splitLines(text: AsyncIterable<string>): AsyncGenerator<LineBatch> {
  let firstLine = 1;
  let rest = "";
  let endedWithCr = false;
  for await (const chunk of text) {
    if (chunk === "") continue;
    const fresh = endedWithCr && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    endedWithCr = chunk.endsWith("\r");

    const lines = fresh.includes("\r") ? fresh.split(LINE_END) : fresh.split("\n");
    lines[0] = cut(rest.length > LONGEST_LINE ? rest : rest + lines[0]!);
    rest = cut(lines.pop()!);
    if (lines.length > 0) yield { firstLine, lines: fresh.length > LONGEST_LINE ? lines.map(cut) : lines };
    firstLine += lines.length;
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

function cut(line: string): string {
  return line.length > LONGEST_LINE ? line.slice(0, LONGEST_LINE + 1) : line;
}
