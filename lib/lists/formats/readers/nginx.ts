// deny 192.0.2.1;    or, in a geo or map block,    192.0.2.1 1;
import { quoted } from "@/lib/text/excerpt";
import { isAddress, readAddress, readException } from "../fields/address";
import { isBan, letsIn, namesAllowed, namesBlocked, readFlag } from "../fields/verdicts";
import { byLine, type Format, type LineReader, notUnderstood, wordsOf } from "../format";
import { hasLine } from "../head";
import { type Outcome, Skip } from "../types";

const TABLE = /^(?:geo|map)\s+["']?\$/;
const DIRECTIVE = /(?:^|[{;]\s*)(?:deny|allow)\s+["']?[\da-f]*[.:]/i;
/** Nearly every line, which is spared the splitting into words. */
const USUAL = /^deny ([\da-f.:/]+);(?: +#+ *(\S.*))?$/;
/** A line of a file that a geo block includes. */
const PAIR = /^["']?[\da-f.:/-]+["']?\s+(?:\w+|["']\w*["']);\s*(?:#|$)/i;

export const nginx: Format = {
  recognises: (head) =>
    hasLine(head, TABLE) ||
    PAIR.test(head.firstEntry) ||
    (DIRECTIVE.test(head.firstEntry.split("#")[0]!) && !head.firstEntry.startsWith('"')) ||
    (hasLine(head, /^(?:server|http|location\s.*)\s*\{$/) && hasLine(head, /;$/)),
  open(head, { named }) {
    // Among `allow` and `deny` the first rule that matches wins. In a geo block the narrowest does.
    const firstMatchWins = !hasLine(head, TABLE) && !PAIR.test(head.firstEntry);
    return { read: byLine(nginxReader(named)), firstMatchWins };
  },
};

function nginxReader(named: boolean): LineReader {
  /** The geo or map block that we are in. `closed` says why none of it is read. */
  let table: { variable: string; closed?: string } | null = null;

  function readStatement(words: string[], line: number, reason: string): Outcome | null {
    const [first = "", ...rest] = words;
    const verb = first.toLowerCase();
    if (verb === "geo" || verb === "map") {
      table = { variable: rest.at(-1) ?? "" };
      if (rest.length > 1 && !/addr|ip|forwarded/i.test(rest[0]!))
        table.closed = `The block looks up ${quoted(rest[0]!)}, not the visitor's address.`;
      return null;
    }
    if (verb === "deny" || verb === "allow") {
      const target = rest.join(" ").replace(/^from /i, "");
      if (verb === "allow") return readException(target, line, "An allow line blocks nobody.");
      return target.toLowerCase() === "all"
        ? new Skip(line, '"deny all" would block everyone.')
        : readAddress(target, line, reason);
    }
    if (verb === "default") {
      if (table && (readFlag(rest[0] ?? "") || isBan(rest[0] ?? "")))
        table.closed = "The block's default is on, so its lines are the exceptions.";
      return null;
    }
    if (table && /^(?:ranges|hostnames|volatile|proxy_recursive)$/.test(verb)) return null;
    if (table && verb === "delete") return readException(rest[0] ?? "", line, "A delete line blocks nobody.");
    if (!isAddress(first) || rest.length > 1) return notUnderstood(words.join(" "), line, "a deny rule");
    return rest.length === 0 && !table
      ? readAddress(first, line, reason)
      : readPair(first, rest[0] ?? "", line, reason);
  }

  function readPair(address: string, value: string, line: number, reason: string): Outcome {
    if (value === "" || readFlag(value) === false || letsIn(value))
      return readException(address, line, `It is set to ${quoted(value)}, which blocks nobody.`);
    if (table?.closed) return new Skip(line, table.closed);
    if (isBan(value)) return readAddress(address, line, reason);
    if (readFlag(value) === null)
      return new Skip(line, `It is set to ${quoted(value)}, which may not mean a ban.`);
    if (!table || namesBlocked(table.variable) || (named && !namesAllowed(table.variable)))
      return readAddress(address, line, reason);
    const advice = namesAllowed(table.variable) ? "" : " If it is one, name the format nginx.";
    return new Skip(line, `It sets ${quoted(table.variable)}, which may not be a ban.${advice}`);
  }

  return (text, line) => {
    const [, denied, remark] = USUAL.exec(text) ?? [];
    if (denied !== undefined) return readAddress(denied, line, remark);

    const [code = "", ...comment] = text.split("#");
    const reason = comment.join("#").replace(/^#*\s*/, "");
    const outcomes: Outcome[] = [];
    for (const [, statement, end] of code.matchAll(/([^;{}]*)([;{}]|$)/g)) {
      const { words } = wordsOf(statement!);
      const opensOther = end === "{" && !TABLE.test(statement!.trim());
      const outcome = words.length === 0 || opensOther ? null : readStatement(words, line, reason);
      if (outcome !== null) outcomes.push(outcome);
      if (end === "}") table = null;
    }
    return outcomes;
  };
}
