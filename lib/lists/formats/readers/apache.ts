// Deny from 192.0.2.1 (2.2)    Require not ip 192.0.2.1 (2.4)
import { completed, readAddress, readException } from "../fields/address";
import { byLine, type Format, type LineReader, notUnderstood, wordsOf } from "../format";
import { hasLine } from "../head";
import { Skip } from "../types";

const SIGN =
  /^(?:order\s+(?:allow|deny|mutual)|require\s+(?:not\s+)?(?:ip|all)\s|<Require(?:All|Any|None)>)/i;
const RULE = /^(deny from|allow from|require not ip|require ip) (.+)/i;
const STRUCTURE = /^(?:allow from all|require all granted)$/i;

export const apache: Format = {
  recognises: (head) =>
    /^(?:deny|allow)\s+from\s/i.test(head.firstEntry) ||
    hasLine(head, SIGN) ||
    (hasLine(head, /^(?:<\w|Rewrite)/) && hasLine(head, /^deny\s+from\s/i)),
  open: () => ({ read: byLine(apacheReader()) }),
};

function apacheReader(): LineReader {
  /** How many of these sections are open. */
  const open = { none: 0, condition: 0 };
  let denyWins = false;
  let continued = "";
  return (text, line) => {
    const { words, comment } = wordsOf(text.replace(/\\$/, ""));
    const directive = `${continued} ${words.join(" ")}`.trim();
    const [, written = "", targets = ""] = RULE.exec(directive) ?? RULE.exec(`${directive} ,`) ?? [];
    continued = text.endsWith("\\") ? written : "";

    const [, closes, section] = /^<(\/?)(\w+)/.exec(directive) ?? [];
    if (section !== undefined) {
      const kind = /^RequireNone$/i.test(section)
        ? "none"
        : /^(?:If|ElseIf|Else)$/i.test(section)
          ? "condition"
          : null;
      if (kind !== null) open[kind] = Math.max(0, open[kind] + (closes ? -1 : 1));
      return null;
    }
    if (/^order /i.test(directive)) denyWins = !/^order deny/i.test(directive);
    if (/^order /i.test(directive) || STRUCTURE.test(directive)) return null;
    if (written === "") return notUnderstood(text, line, "a rule that denies an address");
    if (open.condition > 0)
      return new Skip(line, "The rule holds only under the condition of its <If> section.");

    const verb = written.toLowerCase();
    const blocks =
      verb === "deny from" || (verb === "require not ip") !== (verb.startsWith("require") && open.none > 0);
    return targets
      .split(/[ ,]+/)
      .filter(Boolean)
      .map((target) => {
        if (blocks)
          return /^all$/i.test(target)
            ? new Skip(line, '"Deny from all" would block everyone.')
            : readAddress(completed(target), line, comment);
        const why = "An allow line blocks nobody.";
        return verb === "allow from" && !denyWins
          ? readException(completed(target), line, why)
          : new Skip(line, why);
      });
  };
}
