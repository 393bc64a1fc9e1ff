// 192.0.2.0  192.0.2.255  24  812  NETWORK-NAME  ZZ  abuse@example.net
import { blocksOf } from "../exceptions";
import { prefixOfMask, readAddress, unpadded } from "../fields/address";
import { doubtAbout } from "../fields/doubts";
import { byLine, type Format, notUnderstood } from "../format";
import { hasLine, type Head, startOf } from "../head";
import { type Outcome, Skip } from "../types";

/** Start, end and prefix length, however a spreadsheet has separated them. */
const ROW = /^[\s,;"]*([\d.]{7,15})[\s,;"]+([\d.]{7,15})[\s,;"]+([\d.]+)"?(?:( *[\t,;]| )(.*))?$/;
const HEADER = /^[\s,;"]*start[\s,;"]+end[\s,;"]+net(?:block|mask)[\s,;"]+attacks/i;

export const dshield: Format = {
  recognises: (head) =>
    hasLine(head, HEADER) ||
    // Under any other header, it is the header that says what the columns are.
    (!hasLine(head, /^[\s,;"]*(?:start|first|ip|from|range)\w*"?\s*[\t,;]/i) && mostlyRows(head)),
  open: () => ({ read: byLine((text, line) => (HEADER.test(text) ? null : readRow(text, line)), 2000) }),
};

function mostlyRows({ lines }: Head): boolean {
  const rows = lines.filter((line) => !(readRow(startOf(line), 0) instanceof Skip)).length;
  return rows > 0 && rows * 2 >= lines.filter(({ text }) => /\d\.\d/.test(text)).length;
}

function readRow(text: string, line: number): Outcome {
  const [, start, end = "", size = "", separator = "", rest = ""] = ROW.exec(text) ?? [];
  if (start === undefined) return notUnderstood(text, line, "a start, an end and a prefix length");
  const splitter = separator === " " ? /\s+/ : separator.at(-1);
  const [count = "", name = ""] = rest
    .trim()
    .split(splitter ?? "\t")
    .map((cell) => cell.replaceAll('"', "").trim());
  const entry = readAddress(`${unpadded(start)}-${unpadded(end)}`, line, name === "-" ? "" : name);
  if (entry instanceof Skip) return entry;

  const [block, ...more] = blocksOf(entry);
  if (more.length > 0 || block!.prefix !== (prefixOfMask(size) ?? Number(size)))
    return new Skip(line, `The start and end do not make a /${size}.`);
  const doubt = doubtAbout(count) ?? doubtAbout(name);
  return doubt === null ? entry : new Skip(line, doubt);
}
