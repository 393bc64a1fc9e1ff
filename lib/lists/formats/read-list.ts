import { formatNetwork, specialSpace } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { excerpt } from "@/lib/text/excerpt";
import { TextFile } from "@/lib/text/text-file";
import { withHead } from "@/lib/text/with-head";
import { openList } from "./detect";
import { blocksOf, mindExceptions } from "./exceptions";
import { EXPORT_HEADING } from "./fields/export-fields";
import { parseColumns } from "./fields/roles";
import type { Reading } from "./format";
import { type Head, HEAD_LENGTH, readHead } from "./head";
import { Limits, type ListLimits, MAX_LIST_BYTES } from "./limits";
import { refuseWebPage } from "./not-lists";
import { type ImportFormat, type ListBatch, type ListEntry, type Outcome, Skip } from "./types";

const LINES_KEPT = 200;
const BATCH_SIZE = 4000;

export interface ReadListOptions extends ListLimits {
  /** Found from the content unless given. */
  format?: ImportFormat | undefined;
  /** What the columns are: `address,prefix`, or `attacker=address,3=ignore`. */
  columns?: string | undefined;
  /** Refuses a web page whatever format is named: a server may answer with one in place of the list. */
  refuseMarkup?: boolean;
}

/**
 * Reads a block list of any supported format, in constant memory. It yields at least one batch.
 *
 *     for await (const { entries, skipped } of readList(createReadStream(path))) …
 *
 * An unusable file throws InputError or TooLargeError, possibly after some batches, so act on none of them
 * until the end. Duplicates and entries whose time has passed are the caller's to find.
 */
export async function* readList(
  bytes: AsyncIterable<Uint8Array>,
  options: ReadListOptions = {},
): AsyncGenerator<ListBatch> {
  const columns = options.columns === undefined ? undefined : parseColumns(options.columns);
  const file = new TextFile(bytes, options.maxBytes ?? MAX_LIST_BYTES);
  yield* withHead(file, HEAD_LENGTH, (chunks, text) => {
    const head = readHead(chunks.join(""));
    if (options.refuseMarkup) refuseWebPage(head);
    const reading = openList(head, options.format, columns);
    const limits = new Limits(file, options, reading.isExport === true || head.texts[0] === EXPORT_HEADING);
    const outcomes = mindExceptions(reading.read(limits.watch(text)), reading.firstMatchWins ?? false);
    return batches(file, outcomes, describe(reading, head), limits);
  });
}

type Facts = Omit<ListBatch, "encoding" | "bytesRead" | "entries" | "skipped">;

function describe(
  { format, columns = [], notes = [] }: Reading & { format: ImportFormat },
  head: Head,
): Facts {
  const shown = columns
    .toSorted((a, b) => a.at - b.at)
    .slice(0, 100)
    .map(({ at, name, role }) => ({
      at,
      name: excerpt(name, 60),
      role: role === "unknown" ? "ignore" : role,
    }));
  return {
    format,
    notes,
    columns: shown
      .filter(({ name, role }) => name !== "" || role !== "ignore")
      .map(({ at, name, role }) => ({ name: name || String(at + 1), role })),
    ignoredColumns: shown
      .filter(({ name, role }) => name !== "" && role === "ignore")
      .map(({ name }) => name),
    firstLines: head.texts.slice(0, LINES_KEPT).map((text) => excerpt(text.slice(0, 1000), 160)),
  };
}

async function* batches(
  file: TextFile,
  read: AsyncIterable<Outcome[]>,
  facts: Facts,
  limits: Limits,
): AsyncGenerator<ListBatch> {
  let entries: ListEntry[] = [];
  let skipped: ListBatch["skipped"] = [];
  let sawAny = false;
  let sawAddress = false;
  let firstSkip: Skip | undefined;
  const add = (outcome: ListEntry | Skip): void => {
    sawAddress ||= !(outcome instanceof Skip && outcome.unreadable);
    if (outcome instanceof Skip) {
      firstSkip ??= outcome;
      skipped.push({ line: outcome.line, reason: outcome.reason });
    } else entries.push(outcome);
  };
  const take = (): ListBatch => {
    limits.count(entries.length, skipped.length);
    const batch = { ...facts, encoding: file.encoding, bytesRead: file.bytesRead, entries, skipped };
    [entries, skipped, sawAny] = [[], [], true];
    return batch;
  };

  for await (const outcomes of read) {
    if (file.encoding === "unknown")
      throw new InputError(
        "file",
        "Its text is neither Unicode nor Windows-1252, so it would be garbled. Save it as UTF-8.",
      );
    for (const outcome of outcomes) {
      if (outcome instanceof Skip) add(outcome);
      else if (outcome.last === undefined) add(vetted(outcome));
      else splitRange(outcome, limits).forEach(add);
      if (entries.length + skipped.length >= BATCH_SIZE) yield take();
    }
    if (entries.length + skipped.length > 0) yield take();
  }

  if (firstSkip !== undefined && !sawAddress)
    throw new InputError("file", `No address was found in it. Line ${firstSkip.line}: ${firstSkip.reason}`);
  if (!sawAny) yield take();
}

/** All of a range or none of it: one that runs through private space is more likely a slip than a wish. */
function splitRange(range: Exclude<Outcome, Skip>, limits: Limits): (ListEntry | Skip)[] {
  const entry = { ...range };
  delete entry.last;
  const blocks = blocksOf(range).map((network) => vetted({ ...entry, network }));
  limits.countBlocks(blocks.length);
  const refused = blocks.find((block) => block instanceof Skip);
  return refused ? [refused] : blocks;
}

function vetted(entry: ListEntry): ListEntry | Skip {
  // Public lists include such space for routers at the edge. In an own export, someone here chose to block it.
  const space = entry.report === undefined ? specialSpace(entry.network) : null;
  if (space !== null)
    return new Skip(entry.line, `${formatNetwork(entry.network)} touches ${space} address space.`);

  if (entry.reason?.includes("\0") || entry.report?.abuserId?.includes("\0")) {
    return new Skip(entry.line, "The entry holds a NUL character, which cannot be stored.");
  }
  return entry;
}
