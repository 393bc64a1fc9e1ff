// add bad 192.0.2.1 timeout 512    (`ipset save`, `ipset list`, or a script of ipset commands)
import { quoted } from "@/lib/text/excerpt";
import { readAddress, readException } from "../fields/address";
import { readEnd } from "../fields/end";
import { namesAllowed } from "../fields/verdicts";
import { byLine, type Format, type LineReader, notUnderstood, wordsOf } from "../format";
import { hasLine } from "../head";
import { type Outcome, Skip } from "../types";

type IpSet = { name: string; timeout?: string | undefined; netmask?: string | undefined };

const COMMAND = /^(?:sudo\s+)?(?:\S*ipset\s+)?/;
const SIGN =
  /^(?:(?:sudo\s+)?(?:\S*ipset\s+)?(?:-\S+\s+)?(?:(?:create|-N) +\S+ +(?:hash|bitmap|list):|(?:add|-A)\s+\S+\s+[\da-f]*[.:][\da-f.:]+)|Type: (?:hash|bitmap):)/;
const HEADING = /^(Name|Type|Revision|Header|Size in memory|References|Number of entries|Members):\s*(.*)/;
const COUNTERS = ["packets", "bytes", "skbmark", "skbprio", "skbqueue"];
const MOST_SETS = 10_000;

export const ipset: Format = {
  recognises: (head) => hasLine(head, SIGN),
  open: (_head, { named }) => ({
    read: byLine(ipsetReader(named)),
  }),
};

function ipsetReader(named: boolean): LineReader {
  const sets = new Map<string, IpSet>();
  let listed: IpSet | null = null;
  return (text, line) => {
    const [, heading, value = ""] = HEADING.exec(text) ?? [];
    if (heading === "Name") listed = { name: value };
    if (heading === "Header") listed = setOf(listed?.name ?? "", value.split(/\s+/));
    if (heading !== undefined) return null;

    const words = wordsOf(text.replace(COMMAND, "")).words.filter(
      (word) => !/^-(?:!|-?exist|q|quiet)$/.test(word),
    );
    const [verb = "", name = "", ...rest] = words;
    if (verb === "add" || verb === "-A") return readMember(sets.get(name) ?? { name }, rest, line, named);
    if (verb === "del" || verb === "-D")
      return readException(rest[0] ?? "", line, "A del line blocks nobody.");
    if (/^(?:create|-N)$/.test(verb) && sets.size < MOST_SETS) sets.set(name, setOf(name, rest));
    else if (listed !== null) return readMember(listed, words, line, named);
    else if (!/^(?:flush|swap|destroy|COMMIT)$/.test(verb))
      return notUnderstood(text, line, "an ipset entry");
    return null;
  };
}

function setOf(name: string, options: string[]): IpSet {
  const option = (key: string): string | undefined =>
    options.includes(key) ? options[options.indexOf(key) + 1] : undefined;
  return { name, timeout: option("timeout"), netmask: option("netmask") };
}

function readMember(set: IpSet, [member = "", ...options]: string[], line: number, named: boolean): Outcome {
  if (namesAllowed(set.name) && !named)
    return new Skip(
      line,
      `The set ${quoted(set.name)} seems to list who may come in. To block it anyway, name the format ipset.`,
    );
  if (member.includes(","))
    return new Skip(line, `${quoted(member)} holds only for a port, an interface or a second address.`);

  let { timeout } = set;
  let reason = "";
  for (let at = 0; at < options.length; at += 2) {
    const [option, value = ""] = [options[at]!, options[at + 1]];
    if (option === "nomatch") return readException(member, line, "A nomatch entry blocks nobody.");
    if (option === "timeout") timeout = value;
    else if (option === "comment") reason = value;
    else if (!COUNTERS.includes(option))
      return new Skip(line, `The option ${quoted(option)} is not understood.`);
  }
  // A set with a netmask prints only the first address of each network.
  const entry = readAddress(
    set.netmask && !/[/-]/.test(member) ? `${member}/${set.netmask}` : member,
    line,
    reason,
  );
  if (entry instanceof Skip || timeout === undefined || timeout === "0") return entry;
  const end = readEnd({ seconds: timeout }, line);
  return end instanceof Skip ? end : Object.assign(entry, end);
}
