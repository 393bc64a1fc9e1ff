import { InputError } from "@/lib/errors";
import { excerpt, quoted } from "@/lib/text/excerpt";
import { isAddress, isNetmask, LOOKS_LIKE_ADDRESS } from "./address";
import { fieldKey } from "./export-fields";
import { type Column, type NamedColumns, rankOf, roleOf } from "./roles";
import { namesAllowed } from "./verdicts";

/** Beside another address, these name the side that was attacked or that reports. */
const OUR_SIDE =
  /^(?:host|dst|dest|server|target|victim|local|gateway|sensor|reporter|reportedby|honeypot|proxy)/;
const THEIR_SIDE = /attack|offend|abuser|client|remote|source|src/;
const STARTS_RANGE = /^(?:start|first|rangestart|ipstart|ipfrom|fromip)/;
const VAGUE = /^(?:host|value)$/;

export function holdsAddress(cell: string): boolean {
  return LOOKS_LIKE_ADDRESS.test(cell) && isAddress(cell) && !isNetmask(cell);
}

/**
 * Gives each column its role, in the order in which they are read. `filled` are the positions that hold addresses.
 * At most one is the address: where two could be, the file is refused.
 */
export function planColumns(
  names: readonly string[],
  filled: ReadonlySet<number>,
  named?: NamedColumns,
): Column[] {
  const columns = names.map((name, at): Column => {
    const key = fieldKey(name);
    return { at, name, key, role: roleOf(key) };
  });
  const open: Column[] = [];
  for (const column of columns) {
    const told = named?.get(column.key) ?? named?.get(String(column.at + 1));
    if (told !== undefined) column.role = told;
    else if (column.key === "end" && filled.has(column.at)) column.role = "last";
    else if (column.role === "prefix") continue;
    else if (column.role !== "last" || !filled.has(column.at)) open.push(column);
  }

  const told = columns.filter((column) => column.role === "address" && !open.includes(column));
  if (told.length > 1) throw new InputError("columns", "Only one column can be the address.");
  const address = told[0] ?? chooseAddress(open, filled);
  for (const column of open) {
    if (column === address) column.role = "address";
    else if (filled.has(column.at)) column.role = column.role === "reason" ? "reason" : "ignore";
    else if (column.key === "prefix" || column.key === "cidr") column.role = "prefix";
    else if (column.key === "start") column.role = "starts";
    else if (column.key === "last") column.role = "ignore";
    else if (column.role === "address") column.role = "unknown";
  }
  if (address !== undefined && told.length === 0) refuseDoubtfulAddress(address, columns);
  return columns
    .map((column) => ({ column, rank: rankOf(column) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }) => column);
}

export function labelOf({ at, name }: Column): string {
  return name === "" ? `column ${at + 1}` : quoted(name);
}

function chooseAddress(columns: Column[], filled: ReadonlySet<number>): Column | undefined {
  const named = columns.filter(({ role }) => role === "address").sort((a, b) => rankOf(a) - rankOf(b));
  const full = columns.filter(({ at, role }) => filled.has(at) && (role !== "reason" || named.length === 0));
  const [best] = named;
  if (best?.key === "ip" && !full.some(({ key }) => THEIR_SIDE.test(key))) return best;
  if (full.length === 0) return best;
  if (full.length === 1 && !(OUR_SIDE.test(full[0]!.key) && best !== undefined && best !== full[0]))
    return full[0];

  const theirs = full.filter(({ key }) => !OUR_SIDE.test(key));
  if (theirs.length === 0 && full.length === 1) return named.find(({ key }) => !VAGUE.test(key)) ?? full[0];
  if (theirs.length === 1 && theirs[0]!.role === "address" && !VAGUE.test(theirs[0]!.key)) return theirs[0];
  const numbers = excerpt(full.map(({ at }) => at + 1).join(", "), 60);
  const labels = full[0]!.name === "" ? "" : `: ${excerpt(full.map(labelOf).join(" and "), 200)}`;
  throw new InputError(
    "file",
    `Several columns hold addresses (${numbers})${labels}. Name the columns: ${full[0]!.at + 1}=address blocks the first, ` +
      `and adding ${full[1]!.at + 1}=last makes a range of the two. A plain list takes one address a line.`,
  );
}

function refuseDoubtfulAddress(address: Column, columns: Column[]): void {
  const hasEnd = columns.some(({ role }) => role === "last" || role === "prefix");
  const doubt = namesAllowed(address.key)
    ? "seems to list who may come in"
    : STARTS_RANGE.test(address.key) && !hasEnd
      ? "starts a range, and no column ends it"
      : null;
  if (doubt !== null)
    throw new InputError(
      "file",
      `The column ${labelOf(address)} ${doubt}. To block its addresses, name the columns: ${address.at + 1}=address.`,
    );
}
