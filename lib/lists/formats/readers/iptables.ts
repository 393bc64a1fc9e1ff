// -A INPUT -s 192.0.2.1/32 -j DROP    (`iptables-save`, `iptables -S`, `iptables -L -n`, a script; ip6tables too)
import { quoted } from "@/lib/text/excerpt";
import { readAddress, readException } from "../fields/address";
import { byLine, type Format, type LineReader, notUnderstood, wordsOf } from "../format";
import { hasLine } from "../head";
import { type Outcome, Skip } from "../types";

/** `limit` is the first thing that makes the rule hold for less than all that a source sends. */
type Rule = { chain: string; source: string; target: string; comment: string; limit?: string | undefined };

const COMMAND = /^(?:\[\d+:\d+\]\s*|(?:sudo\s+)?(?:\S*ip6?tables\S*|\$\{?IPT\w*\}?)\s+)/;
const SIGN =
  /^(?:\*(?:filter|raw|mangle|nat)$|Chain \S+ \((?:policy|\d+ ref)|(?:\[\d+:\d+\]\s*|(?:sudo\s+)?(?:\S*ip6?tables\S*|\$\{?IPT\w*\}?)\s+(?:-[tw] ?\w* +)*)?(?:-[AI]|--append|--insert)\s.*\s(?:-j|--jump)\s)/;
const STRUCTURE = /^(?:\*\w+$|:\S+ |COMMIT$|-[PNFXZ](?: |$)|(?:num +)?(?:pkts +bytes +)?target +prot)/;
/** Counters, target, protocol, options, interfaces, source, destination and the rest. */
const LISTED =
  /^(?:\d+[KMGT]? ){0,3}(\S+) (\w+) (?:(?:--|-f|!f) )?(?:(\S+) \S+ )??(!?(?:[\da-f]*[.:][\w.:/-]*|anywhere)) (!?(?:[\da-f]*[.:][\w.:/-]*|anywhere))(?: (.*))?$/;
const ANYWHERE = /^(?:0\.0\.0\.0\/0|0\/0|::\/0|anywhere)$/;
const HARMLESS =
  /^(?:-t \w+|-w.*|--wait.*|-c .*|--reject-with .*|-p (?:all|0)|-m (?:comment|iprange|state|conntrack)|--(?:ct)?state (?:\w+,)*NEW(?:,\w+)*|! -i lo|(?:-i|--in-interface) (?!lo$).*)$/;

export const iptables: Format = {
  recognises: (head) => hasLine(head, SIGN),
  open: () => ({ read: byLine(iptablesReader()), firstMatchWins: true }),
};

function iptablesReader(): LineReader {
  let chain = "";
  return (text, line) => {
    const command = text.replace(COMMAND, "");
    if (STRUCTURE.test(command)) return null;
    if (text.startsWith("Chain ")) {
      chain = text.split(" ")[1]!;
      return null;
    }
    const rule = command.startsWith("-") ? parseCommand(command) : parseListed(text, chain);
    return rule === null ? notUnderstood(text, line, "a rule with a numeric source") : judge(rule, line);
  };
}

function parseCommand(command: string): Rule {
  const { words, comment } = wordsOf(command);
  const rule: Rule = { chain: "", source: "", target: "", comment };
  for (let at = 0; at < words.length;) {
    const start = at;
    if (words[at] === "!") at++;
    // A comment may itself start with a dash.
    at += words[at] === "--comment" ? 2 : 1;
    while (
      at < words.length &&
      !words[at]!.startsWith("-") &&
      (words[at] !== "!" || !words[at + 1]?.startsWith("-"))
    )
      at++;
    const [option, ...values] = words.slice(start, at) as [string, ...string[]];
    const value = values.join(" ");
    if (/^(?:-[AI]|--append|--insert)$/.test(option)) rule.chain = values[0] ?? "";
    else if (/^(?:-s|--source|--src|--src-range)$/.test(option)) rule.source = value;
    else if (option === "!" && /^(?:-s|--s)/.test(value) && !/^--s(?:port|tate|yn)/.test(value))
      rule.source = "!";
    else if (option === "-j" || option === "--jump") rule.target = value;
    else if (option === "--comment") rule.comment = value;
    else if (!HARMLESS.test(`${option} ${value}`) && !(option === "-d" && ANYWHERE.test(value)))
      rule.limit = `${rule.limit ?? ""} ${option} ${value}`;
  }
  return rule;
}

function parseListed(text: string, chain: string): Rule | null {
  const [, target, protocol = "", input, source = "", destination = "", rest = ""] =
    LISTED.exec(text.slice(0, 1000).replace(/\s+/g, " ")) ?? [];
  if (target === undefined) return null;
  const comment = /\/\* (.*) \*\//.exec(rest)?.[1] ?? "";
  const range = /source IP range (\S+-\S+)/.exec(rest)?.[1];
  const limits = [
    /^(?:all|0)$/.test(protocol) ? "" : protocol,
    input === "lo" ? input : "",
    ANYWHERE.test(destination) ? "" : `to ${destination}`,
    rest.replace(/\/\* .* \*\/|reject-with \S+|source IP range \S+-\S+|(?:ct)?state NEW\b/g, ""),
  ];
  return { chain, source: range ?? source, target, comment, limit: limits.join(" ").trim() || undefined };
}

function judge({ chain, source, target, comment, limit }: Rule, line: number): Outcome | Outcome[] {
  if (source.startsWith("!"))
    return new Skip(line, "The rule is negated: it is about everyone but that source.");
  if (source === "" || ANYWHERE.test(source)) return new Skip(line, "The rule names no source address.");
  if (/output|postrouting/i.test(chain)) return new Skip(line, "The rule is about outgoing traffic.");
  const sources = source.split(",");
  if (target !== "DROP" && target !== "REJECT") {
    const why = `The rule's target is ${quoted(target)}, not DROP or REJECT.`;
    return target === "ACCEPT" && limit === undefined
      ? sources.map((one) => readException(one, line, why))
      : new Skip(line, why);
  }
  if (limit !== undefined)
    return new Skip(line, `The rule holds only with ${quoted(limit)}, and a ban holds for everything.`);
  return sources.map((one) => readAddress(one, line, comment));
}
