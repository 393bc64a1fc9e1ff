import { InputError } from "@/lib/errors";
import { LINE_END } from "@/lib/text/lines";
import { LOOKS_LIKE_ADDRESS } from "./fields/address";

/** A line that is not blank, with its number in the file. */
export type Line = { number: number; text: string };

/** The start of a file, from which its format is told. A file's name is no guide: lists are served under any. */
export interface Head {
  /** Every line, blank or not. */
  texts: string[];
  all: Line[];
  /** The first lines that are no comment. */
  lines: Line[];
  /** The first of those with something like an address in it, trimmed. */
  firstEntry: string;
}

export const HEAD_LENGTH = 65_536;
export const COMMENT = /^(?:#|;|\/\/)/;

const SAMPLE_LINES = 100;
/** Patterns that tell formats apart see no more of a line than this. */
const ENOUGH = 2000;

export function readHead(text: string): Head {
  if (text.trim() === "" && text.length < HEAD_LENGTH) throw new InputError("file", "It is empty.");
  const texts = text.slice(0, HEAD_LENGTH).split(LINE_END);
  if (text.length >= HEAD_LENGTH && texts.length > 1) texts.pop();

  const all = texts
    .map((text, at) => ({ number: at + 1, text }))
    .filter(({ text }) => /[^\s,;|"]/.test(text));
  const lines = all.filter(({ text }) => !isComment(text)).slice(0, SAMPLE_LINES);
  const firstEntry = lines.map(startOf).find((start) => LOOKS_LIKE_ADDRESS.test(start)) ?? "";
  return { texts, all, lines, firstEntry };
}

export function startOf({ text }: Line): string {
  return text.trim().slice(0, ENOUGH);
}

export function hasLine({ lines }: Head, pattern: RegExp): boolean {
  return lines.some((line) => pattern.test(startOf(line)));
}

/** A semicolon starts a comment, unless it ends the empty first cell of a row. */
export function isComment(text: string): boolean {
  return COMMENT.test(text.trim()) && !/^;\S.*;/.test(text);
}
