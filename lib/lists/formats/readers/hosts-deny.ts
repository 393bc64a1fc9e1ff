// sshd: 192.0.2.1, 198.51.100.    (TCP wrappers)
import { quoted } from "@/lib/text/excerpt";
import { completed, isAddress, readAddress, readException } from "../fields/address";
import { byLine, type Format, itemsOf, notUnderstood } from "../format";
import { hasLine } from "../head";
import { type Outcome, Skip } from "../types";

const DAEMON =
  /^(?:ALL|in\.\w+|[a-z][\w.-]*(?<!e|ba|goo|ad)d|sshd?\d?|sendmail|dovecot|exim4?|postfix|portmap|rpcbind|imap|pop3|smtp|ftp|apache2?|nginx)(?:[\s,@][^:]*)?:\s*(?:[\d[\\]|ALL\b|\.?[a-z][\w-]*\.)/;
/** A colon that is not inside the brackets of an IPv6 address. */
const FIELD_END = /(?<!\[[\da-f:.]{0,45}):/i;
const LONGEST_RULE = 1_000_000;

export const hostsDeny: Format = {
  recognises: (head) =>
    head.firstEntry === "" || /^[\d[]/.test(head.firstEntry)
      ? hasLine(head, /^(?:ALL|sshd)\s*:\s*(?:\\$|[\d.]+\.$)/)
      : DAEMON.test(head.firstEntry) && !isAddress(head.firstEntry.split(/[\s,;]/)[0]!),
  open({ all }) {
    // Both files come with a comment that starts with their own name, and only that tells them apart.
    const isAllowFile = all
      .slice(0, 5)
      .some(({ text }) => /^#\s*(?:\/etc\/)?hosts\.allow\b/.test(text.trim()));
    let rule = { text: "", line: 0 };
    const finish = (): Outcome[] => {
      const { text, line } = rule;
      rule = { text: "", line: 0 };
      return text === "" ? [] : readRule(text.trim(), line, isAllowFile);
    };
    const lines = byLine((text, line) => {
      rule = { text: `${rule.text} ${text.replace(/\\$/, "")}`, line: rule.line || line };
      return text.endsWith("\\") && rule.text.length < LONGEST_RULE ? null : finish();
    });
    async function* rules(text: AsyncIterable<string>): AsyncGenerator<Outcome[]> {
      yield* lines(text);
      yield finish();
    }
    return { read: rules, firstMatchWins: true };
  },
};

function readRule(text: string, line: number, isAllowFile: boolean): Outcome[] {
  const [code = "", ...comment] = text.split("#");
  const [, clients, ...options] = code.split(FIELD_END).map((field) => field.trim());
  if (!clients) return [notUnderstood(text, line, 'a rule such as "ALL: 192.0.2.1"')];
  if (/\bEXCEPT\b/i.test(clients))
    return [
      new Skip(
        line,
        "The rule has exceptions, which a ban cannot have. Make them allow rules, and remove them here.",
      ),
    ];
  const other = options.find(
    (option) => !/^(?:$|\(|\/|(?:allow|deny|spawn|twist|severity|banners)\b)/i.test(option),
  );
  if (other !== undefined && !/^(?:spawn|twist|\(|\/)/i.test(options[0]!))
    return [
      new Skip(line, `The option ${quoted(other)} is not understood. An IPv6 address goes in brackets.`),
    ];

  const verdict = options.at(-1)?.toLowerCase();
  const allows = verdict === "allow" || (isAllowFile && verdict !== "deny");
  return itemsOf(clients, line).map((client) => {
    const address = client.endsWith(".") ? completed(client) : client.replace(/^\[(.*)\]/, "$1");
    if (allows) return readException(address, line, "An allow rule blocks nobody.");
    return client === "ALL"
      ? new Skip(line, '"ALL" would block everyone.')
      : readAddress(address, line, comment.join("#").trim());
  });
}
