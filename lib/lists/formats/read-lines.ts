import { parseNetwork } from "@/lib/address";
import { isAddress, readAddress } from "./address-field";
import { FIELD_NAMES, fieldKey } from "./field-names";
import { quoted } from "@/lib/text/excerpt";
import { LONGEST_LINE, splitLines } from "@/lib/text/lines";
import { Skip, type Outcome } from "./types";

export const COMMENT = /^(?:#|;|\/\/)/;
export const DIRECTIVE = /^(?:deny|allow)\s/i;

/** An address, perhaps quoted or with a `- last` or a spaced `/ 24`, and the rest of the line. */
const ENTRY =
  /^["']?((?:[^\s,;#"'/]|\/(?=\d))+(?:\s*[-–]\s*(?:[\da-f]*[.:][\da-f.:]+|\d+(?=\s*(?:[#;]|$)))|\s*\/\s*\d[\d.]*)?)["']?(.*)$/is;
const HEADINGS: readonly string[] = FIELD_NAMES.address;

/** Reads the formats that have an entry a line: plain lists, netsets, DROP lists and nginx `deny` files. */
export async function* readLines(text: AsyncIterable<string>): AsyncGenerator<Outcome[]> {
  for await (const { firstLine, lines } of splitLines(text)) {
    const outcomes: Outcome[] = [];
    lines.forEach((raw, at) => {
      const line = firstLine + at;
      const content = raw.trim();
      if (content === "" || COMMENT.test(content)) return;

      const network = parseNetwork(content);
      if (network !== null) outcomes.push({ line, network });
      else if (raw.length > LONGEST_LINE)
        outcomes.push(new Skip(line, "The line is too long. Put one address on each line.", true));
      else if (DIRECTIVE.test(content)) outcomes.push(...readDirectives(content, line));
      else if (!isFiller(content)) outcomes.push(readEntry(content, line));
    });
    yield outcomes;
  }
}

/** A spreadsheet's empty row, a column's heading, or the end-of-file mark of old Windows programs. */
function isFiller(content: string): boolean {
  return (
    /^[\s,;"]*$/.test(content) ||
    content === "\x1a" ||
    (content.length < 20 && HEADINGS.includes(fieldKey(content)))
  );
}

function readEntry(content: string, line: number): Outcome {
  const [, address = content, rest = ""] = ENTRY.exec(content) ?? [];
  const network = readAddress(address.replace(/\s*\/\s*/, "/"), line);
  if (network instanceof Skip) return network.unreadable && rest !== "" ? unreadable(content, line) : network;

  // A slash that no prefix length follows: reading the address alone would block less than was meant.
  if (/^\s*\/(?!\/)/.test(rest)) return unreadable(content, line);

  const remark = rest.trim().replace(/^[,;\s]*(?:#+|\/\/)?\s*/, "");
  // After `#` an address is part of a comment. Anywhere else it may be a second entry, a mask or a range's end.
  const isComment = /^[,;\s]*(?:#|\/\/)/.test(rest);
  if (!isComment && isAddress(/^(?:(?:to|-|netmask|mask)\s+)?([^\s,;]*)/i.exec(remark)![1]!)) {
    return new Skip(
      line,
      "The line has more than one address. Put one on each line, and write a range like 192.0.2.0/24.",
    );
  }
  return remark === "" ? { line, network } : { line, network, reason: remark };
}

function unreadable(content: string, line: number): Skip {
  return new Skip(line, `${quoted(content)} does not start with an address or range.`, true);
}

function readDirectives(content: string, line: number): Outcome[] {
  const hash = content.indexOf("#");
  const reason = hash < 0 ? "" : content.slice(hash).replace(/^#+\s*/, "");
  const directives = (hash < 0 ? content : content.slice(0, hash)).split(";").map((part) => part.trim());

  return directives
    .filter((directive) => directive !== "")
    .map((directive) => {
      const [, verb, , target] = /^(deny|allow)\s+(?:from\s+)?(["']?)(.*)\2$/is.exec(directive) ?? [];
      if (verb === undefined || target === undefined) return unreadable(directive, line);
      if (verb.toLowerCase() === "allow") return new Skip(line, "An allow line blocks nobody.");
      if (target.toLowerCase() === "all") return new Skip(line, '"deny all" would block everyone.');
      const network = readAddress(target, line);
      if (network instanceof Skip) return network;
      return reason === "" ? { line, network } : { line, network, reason };
    });
}
