// 192.0.2.0/24 ; a reason
import { parseAddress } from "@/lib/address";
import { quoted } from "@/lib/text/excerpt";
import { isAddress, isNetmask, LOOKS_LIKE_ADDRESS, readAddress, readException } from "../fields/address";
import { holdsAddress } from "../fields/columns";
import { doubtAbout, refuseDoubtfulColumn, SEVERAL_ADDRESSES } from "../fields/doubts";
import { fieldKey } from "../fields/export-fields";
import { roleOf } from "../fields/roles";
import { letsIn, namesAllowed, namesBlocked } from "../fields/verdicts";
import { byLine, type Format, type LineReader } from "../format";
import { startOf } from "../head";
import { isLogLine } from "../not-lists";
import { Exception, type Outcome, Skip } from "../types";

/** An address, perhaps quoted or with a `- last` or a spaced `/ 24`, and the rest of the line. */
const ENTRY =
  /^["']?((?:[^\s,;#"'/]|\/(?=\d))+(?:\s*[-–]\s*(?:[\da-f]*[.:][\da-f.:]+|\d+(?=\s*(?:[#;]|$)))|\s*\/\s*\d[\d.]*)?)["']?(.*)$/is;
/** The second half of `192.0.2.0 netmask 255.255.255.0` or `192.0.2.1 to 192.0.2.9`. */
const SECOND_HALF = /^[\s;]+(?:(to)\s+|(?:net)?mask\s+)?([\da-f.:]{3,45})(?=$|[\s,;#])/i;
/** Nearly every line, and none of it in doubt: an address, alone or with a comment or a reference such as SBL1. */
const USUAL = /^([\da-f.:]+(?:\/\d+)?)(?: +#+ *(\S.*)| +; +([A-Z]+\d+))?$/;
const ALLOWING = /^(?:!|allow\s+(?:from\s+)?)([^\s;]+)/i;
const DIRECTIVE = /^deny\s+(?:from\s+)?/i;

export const plain: Format = {
  recognises: () => true,
  open({ lines }, { named }) {
    const pairs = lines
      .map((line) => /^"?([^\s;"]+)"?[\s;]+([^\s;]*)/.exec(startOf(line)))
      .filter((match) => match !== null);
    if (!named)
      refuseDoubtfulColumn(
        pairs.map(([, address, cell]) => [address!, cell!]),
        2,
      );
    return { read: byLine(plainReader(named)) };
  },
};

function plainReader(named: boolean): LineReader {
  let allowing: string | null = null;
  return (text, line) => {
    const outcome = readPlainLine(text, line, named);
    if (!(outcome instanceof Skip))
      return allowing === null ? outcome : new Exception(line, allowing, outcome);
    if (!outcome.unreadable || text.length > 60 || LOOKS_LIKE_ADDRESS.test(text)) return outcome;
    // A heading. What stands under "[allow]" or "Whitelist:" is not to be blocked.
    if (namesAllowed(text) && !named)
      allowing = `It stands under ${quoted(text)} on line ${line}. To block it anyway, name the format plain.`;
    else if (namesBlocked(text)) allowing = null;
    return roleOf(fieldKey(text)) === "address" ? null : outcome;
  };
}

function readPlainLine(text: string, line: number, named: boolean): Outcome {
  const network = text.length < 16 ? parseAddress(text) : null;
  if (network !== null) return { line, network };
  const [, usual, comment, reference] = USUAL.exec(text) ?? [];
  if (usual !== undefined) {
    const entry = readAddress(usual, line, comment ?? reference);
    if (usual === text || !(entry instanceof Skip)) return entry;
  }
  const allowed = ALLOWING.exec(text)?.[1];
  if (allowed !== undefined) return readException(allowed, line, "An allow line blocks nobody.");
  const content = text
    .replace(DIRECTIVE, "")
    .replace(/\s{2,}/g, (spaces) => (spaces.length > 40 ? " " : spaces));
  let [, address = content, rest = ""] =
    (content.search(/[\s,;#"']|$/) > 200 ? null : ENTRY.exec(content)) ?? [];
  const [half, to, second = ""] = SECOND_HALF.exec(rest) ?? [];
  if (half !== undefined && (to ? isAddress(second) : isNetmask(second)))
    [address, rest] = [`${address}${to ? "-" : "/"}${second}`, rest.slice(half.length)];

  const remark = rest.trim().replace(/^[,;\s]*(?:#+|\/\/)?\s*/, "");
  const entry = readAddress(address.replace(/\s*\/\s*/, "/"), line, remark);
  if (entry instanceof Skip) return entry.unreadable && rest !== "" ? unreadable(text, line) : entry;
  // A slash that no prefix length follows: reading the address alone would block less than was meant.
  if (/^\s*\/(?!\/)/.test(rest)) return unreadable(text, line);
  if (remark === "") return entry;
  if (!named && isLogLine(text))
    return new Skip(line, "It is a line of a log. To block its address anyway, name the format plain.");
  const doubt = doubtAboutRest(rest);
  if (doubt === null) return entry;
  return letsIn(remark.split(/\s/, 1)[0]!) ? new Exception(line, doubt, entry) : new Skip(line, doubt);
}

/** After `#` anything is a comment. Before it there may be a second entry, a verdict or an end. */
function doubtAboutRest(rest: string): string | null {
  const bare = rest.split(/#|(?:^|[\s,;])\/\//, 1)[0]!.trim();
  if (bare === "") return null;
  if (bare === "0;") return `It says "0;", which in nginx's geo is not a ban.`;
  const words = bare.split(/[\s,;]+/).filter(Boolean);
  // A DROP list's remark may go on to cite an address.
  if ((bare.startsWith(";") ? words.slice(0, 1) : words).some(holdsAddress)) return SEVERAL_ADDRESSES;
  if (/^[\d.]+\.\d+\.\d+$/.test(words[0] ?? "") && isAddress(words[0]!)) return SEVERAL_ADDRESSES;
  for (const cell of bare.split(/[\t,;|]| {2,}/)) {
    const doubt = doubtAbout(
      cell
        .replace(/^[\s"'([:=>-]+/, "")
        .replace(/["')\]]$/, "")
        .trim(),
    );
    if (doubt !== null) return doubt;
  }
  return null;
}

function unreadable(text: string, line: number): Skip {
  return new Skip(line, `${quoted(text)} does not start with an address or range.`, true);
}
