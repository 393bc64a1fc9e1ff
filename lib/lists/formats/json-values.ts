import { InputError } from "@/lib/errors";
import { excerpt } from "@/lib/text/excerpt";

export type JsonValue = { line: number; value: unknown };

const LONGEST_VALUE = 1_000_000;
const BETWEEN_VALUES = /[\s,]/;
const ENDS_BARE_VALUE = /[\s,\]]/;

/**
 * Cuts a JSON array, or a series of values such as one object a line, into its values, so that a file of any
 * size is never held whole. It only finds where a value ends; `JSON.parse` judges what is in it.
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

  push(chunk: string): JsonValue[] {
    const values: JsonValue[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const char = chunk[at]!;
      if (this.valueLine !== 0 && this.depth === 0 && !this.inString && ENDS_BARE_VALUE.test(char)) {
        values.push(this.finish(chunk.slice(start, at)));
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
    if (this.pending.length > LONGEST_VALUE) {
      throw this.broken(
        "is longer than a million characters. The file must be an array of entries, or one entry a line",
      );
    }
    return values;
  }

  end(): JsonValue[] {
    if (this.depth > 0 || this.inString) throw this.broken("is never closed. Is the file cut short?");
    if (this.inArray) throw new InputError("file", "The JSON array is never closed. Is the file cut short?");
    return this.valueLine === 0 ? [] : [this.finish("")];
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
      return !this.inString && this.depth === 0;
    } else if (char === '"') this.inString = true;
    else if (char === "{" || char === "[") this.depth++;
    else if (char === "}" || char === "]") return --this.depth <= 0;
    return false;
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
    return { line, value };
  }

  private broken(cause: string): InputError {
    return new InputError(
      "file",
      `The JSON value on line ${this.valueLine} ${cause}${cause.endsWith("?") ? "" : "."}`,
    );
  }
}
