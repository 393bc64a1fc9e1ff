// Anywhere  DENY IN  192.0.2.1    (`ufw status`, `ufw show added`, or a script)
import { quoted } from "@/lib/text/excerpt";
import { readAddress, readException } from "../fields/address";
import { byLine, type Format, notUnderstood, wordsOf } from "../format";
import { hasLine } from "../head";
import { type Outcome, Skip } from "../types";

const STATUS = /^(?:\[ ?\d+\] )?(.+?) (ALLOW|DENY|REJECT|LIMIT)(?: (IN|OUT|FWD))? (\S+)(.*)$/;
const COMMAND =
  /^(?:sudo )?ufw (?:insert \d+ |prepend )?(allow|deny|reject|limit)(?: (in|out))? from (\S+)(?: to any)?(.*?)(?: comment (.*))?$/;
const STRUCTURE = /^(?:(?:Status|Logging|Default|New profiles):|To Action From$|[- ]+$|Added user rules)/;

export const ufw: Format = {
  recognises: (head) =>
    hasLine(
      head,
      /^(?:To\s+Action\s+From$|(?:sudo\s+)?ufw\s+(?:insert|prepend|allow|deny|reject)\s|(?:\[ ?\d+\]\s+)?Anywhere\s+(?:\(v6\)\s+)?(?:DENY|REJECT))/,
    ),
  open: () => ({ read: byLine(readRule, 2000), firstMatchWins: true }),
};

function readRule(text: string, line: number): Outcome | null {
  const { words, comment } = wordsOf(text);
  const rule = words.join(" ").replace(/ \((?:v6|log|log-all)\)/g, "");
  if (STRUCTURE.test(rule)) return null;

  const command = COMMAND.exec(rule);
  const [, to, action, direction, source, rest] = command
    ? ["", "Anywhere", ...command.slice(1)]
    : (STATUS.exec(rule) ?? []);
  if (action === undefined || source === undefined)
    return notUnderstood(text, line, "a ufw rule with a source");
  const limit =
    `${to === "Anywhere" ? "" : to} ${/^(?:in)?$/i.test(direction ?? "") ? "" : direction} ${rest}`.trim();
  if (/^any(?:where)?$/i.test(source)) return new Skip(line, "The rule names no source address.");
  if (!/deny|reject/i.test(action)) {
    const why = `The action is ${quoted(action)}, not a ban.`;
    return limit === "" ? readException(source, line, why) : new Skip(line, why);
  }
  if (limit !== "")
    return new Skip(line, `The rule holds only for ${quoted(limit)}, and a ban holds for everything.`);
  return readAddress(source, line, command?.[5] ?? comment);
}
