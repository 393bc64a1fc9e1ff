import { quoted } from "@/lib/text/excerpt";
import { type Outcome, Skip } from "../types";
import { isNetmask, prefixOfMask, readAddress, readException } from "./address";
import { labelOf } from "./columns";
import { doubtAbout } from "./doubts";
import { type End, readEnd } from "./end";
import type { Column, Role } from "./roles";
import { mayBeEnd, readTime } from "./time";
import { isBan, isNoBan, letsIn, namesAllowed, readFlag } from "./verdicts";

type Cells = Partial<Record<Role, string>>;

/** Reads a row or JSON object that another tool or a person wrote. */
export function readForeignRecord(columns: readonly Column[], row: readonly string[], line: number): Outcome {
  const terms = readTerms(columns, row, line);
  if (terms instanceof Skip) return asException(columns, row, terms);
  const { cells, end } = terms;
  const { address = "", last, prefix, reason } = cells;

  const length = prefix === undefined ? "" : `/${prefixOfMask(prefix) ?? prefix.replace(/^\//, "")}`;
  if (last === undefined && address.includes("/") && !address.endsWith(length) && /^\/\d+$/.test(length))
    return new Skip(line, `${quoted(address)} and its prefix ${quoted(prefix!)} disagree.`);
  const written =
    last !== undefined
      ? `${address}-${last}`
      : address.includes("/") || address === ""
        ? address
        : address + length;
  const entry = readAddress(written, line, reason);
  return entry instanceof Skip ? entry : Object.assign(entry, end);
}

/** A row that says "allow" does more than block nobody: a range in another row must not block it either. */
function asException(columns: readonly Column[], row: readonly string[], skip: Skip): Skip {
  const cell = ({ at }: Column): string => row[at]?.trim() ?? "";
  const allows = columns.some((column) =>
    column.role === "inactive"
      ? namesAllowed(column.key) && readFlag(cell(column))
      : /action|kind|unknown/.test(column.role) && letsIn(cell(column)),
  );
  return allows
    ? readException(cell(columns.find(({ role }) => role === "address")!), skip.line, skip.reason)
    : skip;
}

/** All that a record says besides its address: whether it is a ban at all, and until when. */
export function readTerms(
  columns: readonly Column[],
  row: readonly string[],
  line: number,
): { cells: Cells; end: End } | Skip {
  const cells: Cells = {};
  for (const column of columns) {
    const cell = column.role === "ignore" ? "" : (row[column.at]?.trim() ?? "");
    if (cell === "") continue;
    const objection = objectionTo(column, cell);
    if (objection !== null) return new Skip(line, objection);
    if (column.role !== "unknown") cells[column.role] ??= cell;
    else if (column.name !== "") continue;
    // With no header a number or a date could mean anything, so only words are kept, as the reason.
    else if (isNetmask(cell) || /^\/\d+$/.test(cell)) cells.prefix ??= cell;
    else if (/^\P{N}*\p{L}/u.test(cell.slice(0, 200))) cells.reason ??= cell;
  }

  // In CrowdSec's shape `scope` and `type` have a fixed meaning. Elsewhere a type may be just "spam".
  if (cells.scope !== undefined && columns.some(({ role, key }) => role === "address" && key === "value")) {
    if (!/^(?:ip|range)$/i.test(cells.scope))
      return new Skip(line, `The scope is ${quoted(cells.scope)}, not ip or range.`);
    const type = row[columns.find(({ key }) => key === "type")?.at ?? -1]?.trim();
    if (type && !isBan(type)) return new Skip(line, notABan(type));
  }
  const end = readEnd(cells, line);
  return end instanceof Skip ? end : { cells, end };
}

function objectionTo(column: Column, cell: string): string | null {
  const says = (): string => `${labelOf(column)} is ${quoted(cell)}`;
  switch (column.role) {
    case "action":
      return isBan(cell) ? null : notABan(cell);
    case "kind":
      if (!isNoBan(cell) && readFlag(cell) !== false) return null;
      return column.key === "type" ? notABan(cell) : `The ${column.key} is ${quoted(cell)}.`;
    case "active":
      // "Banned" may also be the day on which it happened.
      return (readFlag(cell) ?? (isBan(cell) || (readTime(cell) !== null && !mayBeEnd(cell))))
        ? null
        : `${says()}.`;
    case "inactive":
      if (readFlag(cell) === false) return null;
      return column.key === "simulated" ? "The decision is only simulated." : `${says()}.`;
    case "starts":
      return mayBeEnd(cell) ? `${says()}, so the ban has not begun.` : null;
    case "score":
      return Number(cell) === 0 ? `${says()}.` : null;
    case "unknown":
      if (column.name === "") return doubtAbout(cell);
      if (letsIn(cell)) return `${says()}.`;
      return mayBeEnd(cell)
        ? `${says()}, which may be when the ban ends. Name that column: expires, duration or ignore.`
        : null;
    default:
      return null;
  }
}

function notABan(action: string): string {
  return `The decision is ${quoted(action)}, not a ban.`;
}
