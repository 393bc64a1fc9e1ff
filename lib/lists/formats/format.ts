import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text/excerpt";
import { LONGEST_LINE, splitLines } from "@/lib/text/lines";
import type { Column, NamedColumns } from "./fields/roles";
import { COMMENT, type Head } from "./head";
import { type Outcome, Skip } from "./types";

/** What the user has said about the file. */
export interface Told {
  /** They named this format, so it need not look the part. */
  named: boolean;
  columns: NamedColumns | undefined;
}

export interface Reading {
  read(text: AsyncIterable<string>): AsyncIterable<Outcome[]>;
  columns?: readonly Column[];
  notes?: readonly string[];
  isExport?: boolean;
  /** An exception then counts only for the entries below it. */
  firstMatchWins?: boolean;
}

/** A file in `readers/` exports one of these, and has its samples in tests/fixtures/lists/formats. */
export interface Format {
  recognises(head: Head): boolean;
  open(head: Head, told: Told): Reading;
}

/** Gets a trimmed line that is no comment. Null is for one that only gives the file its structure. */
export type LineReader = (text: string, line: number) => Outcome | Outcome[] | null;

const MOST_WORDS = 200_000;

export function byLine(readLine: LineReader, longest = LONGEST_LINE): Reading["read"] {
  return async function* (text) {
    for await (const { firstLine, lines } of splitLines(text, longest)) {
      const outcomes: Outcome[] = [];
      lines.forEach((raw, at) => {
        const content = raw.trim();
        if (content === "" || COMMENT.test(content)) return;
        const line = firstLine + at;
        if (raw.length > longest)
          outcomes.push(new Skip(line, "The line is too long. Put one address on each line.", true));
        else if (!isFiller(content)) {
          const read = readLine(content, line);
          if (Array.isArray(read)) for (const outcome of read) outcomes.push(outcome);
          else if (read !== null) outcomes.push(read);
        }
      });
      yield outcomes;
    }
  };
}

/** A spreadsheet's empty row, or the end-of-file mark of old Windows programs. */
function isFiller(content: string): boolean {
  return content[0] === "," || content[0] === '"' ? /^[\s,;"]*$/.test(content) : content === "\x1a";
}

/** The words of a line as a shell splits them, and the comment after them. */
export function wordsOf(text: string): { words: string[]; comment: string } {
  const words: string[] = [];
  for (const { 0: word, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'|\S+/g)) {
    if (word.startsWith("#")) return { words, comment: text.slice(index).replace(/^#+\s*/, "") };
    words.push(/^(["']).*\1$/.test(word) ? word.slice(1, -1).replace(/\\(["'\\])/g, "$1") : word);
  }
  return { words, comment: "" };
}

/** The items of a list that stands on one line. */
export function itemsOf(text: string, line: number): string[] {
  const items = text.split(/[\s,]+/, MOST_WORDS + 1);
  if (items.length > MOST_WORDS) throw new InputError("file", `Line ${line} has more than 200,000 items.`);
  return items.filter((item) => item !== "");
}

export function notUnderstood(text: string, line: number, expected: string): Skip {
  return new Skip(line, `${quoted(text)} is not ${expected}.`, true);
}
