// Text beside an address that nothing names: a cell without a header, or the rest of a line.
import { parseNetwork } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text/excerpt";
import { hasHostBits } from "./address";
import { holdsAddress } from "./columns";
import { mayBeEnd } from "./time";
import { isNoBan, letsIn, readFlag } from "./verdicts";

export const SEVERAL_ADDRESSES =
  "The line has more than one address. Put one on each line, and write a range like 192.0.2.0/24.";

const SPARES =
  /\b(?:(?:do not|don't|never) (?:block|ban)|false positive|(?:white|allow)-?listed|unbanned|unblocked|nomatch|(?:action|verdict|status)\s?[=:]\s?(?!ban|block|deny|drop|reject|active)\w)|^except\b/i;
const ENDS =
  /\b(?:until|till|expir\w*|timeout|ttl|duration|bantime)[\s=:]+(?:(?:in|at|on) )?(?:\d|[a-z]{3,9} \d|tomorrow|next|\w+day\b)|^(?:(?:ban|block)\w* )?for \d+ ?(?:[smhdw]|(?:sec|min|hour|day|week|month|year)\w*)\b/i;

/** Why such text cannot pass as a mere remark, if it could change who is blocked or for how long. */
export function doubtAbout(cell: string): string | null {
  const text = cell.slice(0, 500);
  if (holdsAddress(text)) return SEVERAL_ADDRESSES;
  if (
    isNoBan(text) ||
    letsIn(text.split(/\s/, 1)[0]!) ||
    SPARES.test(text) ||
    /^(?:[Ff]alse|FALSE|[Nn]o|off)$/.test(text)
  )
    return `It says ${quoted(text)}, which is not a ban.`;
  if (mayBeEnd(text) || ENDS.test(text))
    return `${quoted(text)} may be when the ban ends. Name the columns, or put # before a remark.`;
  return null;
}

/** Refuses a column that only its writer can explain. Each pair is a row's address and its cell in that column. */
export function refuseDoubtfulColumn(pairs: readonly (readonly [string, string])[], number: number): void {
  const filled = pairs.filter(([address, cell]) => cell !== "" && holdsAddress(address));
  const cells = filled.map(([, cell]) => cell);
  const refusal = (doubt: string, role: string): InputError =>
    new InputError(
      "file",
      `Column ${number} may be ${doubt}. Name the columns: ${number}=${role} or ${number}=ignore.`,
    );

  if (mayBePrefixes(filled)) throw refusal("a count or a prefix length", "prefix");
  // "NO" alone is Norway.
  if (
    cells.some((cell) => cell !== "NO") &&
    cells.every((cell) => readFlag(cell) !== null) &&
    cells.some((cell) => readFlag(cell) === false)
  )
    throw refusal("whether to block, or something else", "active");
  if (cells.length > 0 && cells.every((cell) => /^[\d/.:TZ +-]{8,}$/.test(cell)) && cells.some(mayBeEnd))
    throw refusal("when each ban ends, or another date", "expires");
}

/** A count that happens to be a prefix length hardly ever has an address that starts such a range. */
function mayBePrefixes(pairs: readonly (readonly [string, string])[]): boolean {
  let [ranges, aligned] = [0, 0];
  for (const [address, cell] of pairs) {
    const network = /^\d+$/.test(cell) ? parseNetwork(`${address}/${cell}`) : null;
    if (network === null) continue;
    if (network.prefix === network.words.length * 32) continue;
    ranges++;
    if (network.prefix >= 8 && !hasHostBits(address, network)) aligned++;
  }
  const tooLarge = pairs.some(([address, cell]) => Number(cell) > (address.includes(":") ? 128 : 32));
  return !tooLarge && aligned > 0 && aligned * 2 >= ranges;
}
