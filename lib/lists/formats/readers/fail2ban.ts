// `- Banned IP list: 192.0.2.1 192.0.2.2    (fail2ban-client: `status JAIL`, `banned`, `get JAIL banip`)
import { readAddress } from "../fields/address";
import { readEnd } from "../fields/end";
import { byLine, type Format, itemsOf, type LineReader, notUnderstood } from "../format";
import { hasLine } from "../head";
import { type Outcome, Skip } from "../types";

const JAIL = /^(?:Status for the jail|[|`\s-]*Jail):\s*(\S+)/;
const BANNED = /^[|`\s-]*(?:Banned )?IP list:(.*)/;
const WITH_TIME = /^(\S+)\s+\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \+ (-?\d+) = (\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)$/;
/** Python's way to print a list: `[{'sshd': ['192.0.2.1']}]` or `['192.0.2.1']`. */
const PYTHON = /^\[\{?'/;
/** All of a jail's addresses stand on one line. */
const LONGEST_LINE = 4_000_000;

export const fail2ban: Format = {
  recognises: (head) =>
    [/^Status for the jail:/, BANNED, WITH_TIME, PYTHON].some((sign) => hasLine(head, sign)),
  open: (head) => ({
    read: byLine(fail2banReader(), LONGEST_LINE),
    notes: [
      hasLine(head, WITH_TIME)
        ? "fail2ban prints times without a zone. They are read as UTC."
        : "This output does not say when its bans end, so they last until cleared. fail2ban-client get JAIL banip --with-time does.",
    ],
  }),
};

function fail2banReader(): LineReader {
  let reason = "";
  const readAll = (text: string, line: number): Outcome[] =>
    itemsOf(text, line).map((item) => readAddress(item, line, reason));
  return (text, line) => {
    const jail = JAIL.exec(text)?.[1];
    if (jail !== undefined) reason = `fail2ban: ${jail}`;
    const banned = BANNED.exec(text)?.[1];
    if (banned !== undefined) return readAll(banned, line);
    if (jail !== undefined || /^(?:[|`]|Status$)/.test(text)) return null;

    if (PYTHON.test(text)) {
      if (!text.endsWith("]")) return notUnderstood(text, line, "a whole list");
      return itemsOf(text, line).flatMap((item) => {
        const word = item.replace(/[[\]{}']/g, "");
        if (item.endsWith("':")) reason = `fail2ban: ${word.slice(0, -1)}`;
        return item.endsWith("':") || word === "" ? [] : [readAddress(word, line, reason)];
      });
    }
    const [, address, seconds, expires] = WITH_TIME.exec(text) ?? [];
    if (address === undefined) {
      const outcomes = readAll(text, line);
      return outcomes.some((one) => one instanceof Skip && one.unreadable)
        ? notUnderstood(text, line, "a list of banned addresses")
        : outcomes;
    }
    const [entry, end] = [
      readAddress(address, line, reason),
      seconds === "-1" ? {} : readEnd({ expires: expires! }, line),
    ];
    return entry instanceof Skip ? entry : end instanceof Skip ? end : Object.assign(entry, end);
  };
}
