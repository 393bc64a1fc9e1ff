import { InputError } from "@/lib/errors";
import { excerpt } from "@/lib/text/excerpt";
import { LOOKS_LIKE_ADDRESS } from "../fields/address";

/** `under` names the field of the document whose array held the value. */
export type JsonValue = { line: number; value: unknown; under?: string };

/** Room for one CrowdSec alert that holds a whole community list. */
const LONGEST_VALUE = 8_000_000;
const MOST_PARTS = 400_000;
const DEEPEST = 64;
const SPLIT_IT = "The file must be an array of entries, or one entry a line";
const BETWEEN_VALUES = /[\s,]/;
const ENDS_PLAIN_TEXT = /["\\\r\n]/g;
const ENDS_BARE_VALUE = /[\s,\]]/;

/**
 * Cuts a JSON array, or a series of values such as one object a line, into its values, so that a file of any
 * size is never held whole. It only finds where a value ends; `JSON.parse` judges what is in it.
 *
 * The array of a document such as `{"data": […]}` is cut up too. The document follows, with that array empty.
 */
export class JsonSplitter {
  private line = 1;
  private afterCr = false;
  private inArray = false;
  private inComment = false;
  /** The line on which the unfinished value began, or 0 between values. */
  private valueLine = 0;
  private pending = "";
  private depth = 0;
  private inString = false;
  private escaped = false;
  private parts = 0;
  /** The last string at the top of a document, which before a `[` is the name of a field. */
  private name = "";
  /** An object with an address of its own is an entry, whatever lists it holds. */
  private isEntry = false;
  /** What has been read of the document whose array is being cut up. */
  private document: { line: number; text: string; under: string; parts: number } | null = null;

  constructor(private readonly isList: (name: string) => boolean) {}

  push(chunk: string): JsonValue[] {
    const values: JsonValue[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      // Most of a file is the inside of strings, where only a few characters matter.
      if (this.inString && !this.escaped && (this.inArray || this.isEntry)) {
        ENDS_PLAIN_TEXT.lastIndex = at;
        if (!ENDS_PLAIN_TEXT.test(chunk)) break;
        at = ENDS_PLAIN_TEXT.lastIndex - 1;
      }
      const char = chunk[at]!;
      if (this.valueLine !== 0 && this.depth === 0 && !this.inString && ENDS_BARE_VALUE.test(char)) {
        values.push(this.finish(chunk.slice(start, at)));
      }
      if (char === "[" && this.opensList()) this.enterList(chunk.slice(start, at));
      if (this.valueLine === 0 && char === "]" && this.document !== null) {
        this.leaveList(this.document);
        start = at + 1;
        continue;
      }
      if (this.valueLine === 0 && this.startsValue(char)) {
        this.valueLine = this.line;
        start = at;
      }
      if (this.valueLine !== 0 && this.closesValue(char))
        values.push(this.finish(chunk.slice(start, at + 1)));

      if (char === "\r" || (char === "\n" && !this.afterCr)) this.line++;
      this.afterCr = char === "\r";
    }

    if (this.valueLine !== 0) this.pending += chunk.slice(start);
    if (this.pending.length > LONGEST_VALUE)
      throw this.broken(`is longer than 8 million characters. ${SPLIT_IT}`);
    return values;
  }

  end(): JsonValue[] {
    if (this.depth > 0 || this.inString) throw this.broken("is never closed. Is the file cut short?");
    if (this.inArray) throw new InputError("file", "The JSON array is never closed. Is the file cut short?");
    return this.valueLine === 0 ? [] : [this.finish("")];
  }

  private opensList(): boolean {
    return (
      this.depth === 1 &&
      !this.inString &&
      !this.inArray &&
      !this.isEntry &&
      !this.isEntry &&
      this.isList(this.name)
    );
  }

  private enterList(tail: string): void {
    this.document = {
      line: this.valueLine,
      text: `${this.pending}${tail}[]`,
      under: this.name,
      parts: this.parts,
    };
    Object.assign(this, { valueLine: 0, pending: "", depth: 0, parts: 0, name: "" });
  }

  private leaveList({ line, text, parts }: { line: number; text: string; parts: number }): void {
    Object.assign(this, { valueLine: line, pending: text, depth: 1, parts, inArray: false, document: null });
  }

  private startsValue(char: string): boolean {
    if (this.inComment) this.inComment = char !== "\n" && char !== "\r";
    else if (char === "#" || char === "/") this.inComment = true;
    else if (char === (this.inArray ? "]" : "[")) this.inArray = !this.inArray;
    else return !BETWEEN_VALUES.test(char) && char !== "\x1a";
    return false;
  }

  private closesValue(char: string): boolean {
    if (this.escaped) this.escaped = false;
    else if (this.inString) {
      if (char === "\n" || char === "\r") throw this.broken("has a quote that is not closed on its line");
      this.escaped = char === "\\";
      this.inString = char !== '"';
      if (this.inString && !this.inArray && this.depth === 1 && this.name.length < 60) this.name += char;
      if (!this.inString && this.name !== "")
        this.isEntry ||= LOOKS_LIKE_ADDRESS.test(this.name) && !/[g-z\s]/i.test(this.name);
      return !this.inString && this.depth === 0;
    } else if (char === '"') {
      this.inString = true;
      this.name = "";
    } else if (char === "{" || char === "[") {
      if (++this.depth > DEEPEST) throw this.broken(`is nested more than ${DEEPEST} deep`);
      this.countPart();
    } else if (char === ",") this.countPart();
    else if (char === "}" || char === "]") return --this.depth <= 0;
    return false;
  }

  private countPart(): void {
    if (++this.parts > MOST_PARTS) throw this.broken(`has more than 400,000 parts. ${SPLIT_IT}`);
  }

  private finish(tail: string): JsonValue {
    let value: unknown;
    try {
      value = JSON.parse(this.pending + tail);
    } catch (error) {
      throw this.broken(`is not valid: ${excerpt((error as Error).message, 120)}`);
    }
    const line = this.valueLine;
    this.valueLine = 0;
    this.pending = "";
    this.parts = 0;
    this.isEntry = false;
    return this.document === null ? { line, value } : { line, value, under: this.document.under };
  }

  private broken(cause: string): InputError {
    return new InputError(
      "file",
      `The JSON value on line ${this.valueLine} ${cause}${cause.endsWith("?") ? "" : "."}`,
    );
  }
}
