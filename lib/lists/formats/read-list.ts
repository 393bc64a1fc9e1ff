import { formatNetwork, specialSpace } from "@/lib/address";
import { InputError, TooLargeError } from "@/lib/errors";
import { detectLayout, HEAD_LENGTH, type Layout } from "./detect";
import { readCsv } from "./read-csv";
import { readJson } from "./read-json";
import { readLines } from "./read-lines";
import { checkSize, TextFile } from "@/lib/text/text-file";
import { withHead } from "@/lib/text/with-head";
import { Skip, type ListBatch, type ListEntry, type Outcome } from "./types";

export const MAX_LIST_BYTES = 200 * 2 ** 20;
const MAX_LIST_ENTRIES = 2_000_000;

export interface ReadListOptions {
  /** The file's size, where it is known, so that one too large is refused before any of it is read. */
  size?: number;
  maxBytes?: number;
  /** Skipped lines count too, since a caller keeps those as well. */
  maxEntries?: number;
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
  const { size = 0, maxBytes = MAX_LIST_BYTES, maxEntries = MAX_LIST_ENTRIES } = options;
  checkSize(size, maxBytes);
  const file = new TextFile(bytes, maxBytes);
  yield* withHead(file, HEAD_LENGTH, (head, text) =>
    batches(file, text, detectLayout(head.join("")), maxEntries),
  );
}

async function* batches(
  file: TextFile,
  text: AsyncIterable<string>,
  layout: Layout,
  maxEntries: number,
): AsyncGenerator<ListBatch> {
  const emptyBatch = (): ListBatch => ({
    format: layout.format,
    encoding: file.encoding,
    ignoredColumns: layout.format === "csv" ? layout.columns.ignored : [],
    bytesRead: file.bytesRead,
    entries: [],
    skipped: [],
  });

  let count = 0;
  let sawAddress = false;
  let firstSkip: Skip | undefined;
  for await (const outcomes of readOutcomes(text, layout)) {
    if (file.encoding === "unknown") {
      throw new InputError(
        "file",
        "Its text is neither Unicode nor Windows-1252, so it would be garbled. Save it as UTF-8.",
      );
    }
    if (outcomes.length === 0) continue;
    count += outcomes.length;
    if (count > maxEntries) {
      throw new TooLargeError(
        `The file has more than ${maxEntries.toLocaleString("en-US")} entries. Split it into smaller files.`,
      );
    }

    const batch = emptyBatch();
    for (const read of outcomes) {
      const outcome = read instanceof Skip ? read : vetted(read);
      sawAddress ||= !(outcome instanceof Skip && outcome.unreadable);
      if (outcome instanceof Skip) {
        firstSkip ??= outcome;
        batch.skipped.push({ line: outcome.line, reason: outcome.reason });
      } else batch.entries.push(outcome);
    }
    yield batch;
  }

  if (firstSkip !== undefined && !sawAddress) {
    throw new InputError("file", `No address was found in it. Line ${firstSkip.line}: ${firstSkip.reason}`);
  }
  if (count === 0) yield emptyBatch();
}

function readOutcomes(text: AsyncIterable<string>, layout: Layout): AsyncIterable<Outcome[]> {
  if (layout.format === "csv") return readCsv(text, layout);
  return layout.format === "json" ? readJson(text) : readLines(text);
}

function vetted(entry: ListEntry): Outcome {
  // Public lists include such space for routers at the edge. In an own export, someone here chose to block it.
  const space = entry.report === undefined ? specialSpace(entry.network) : null;
  if (space !== null)
    return new Skip(entry.line, `${formatNetwork(entry.network)} touches ${space} address space.`);

  if (entry.reason?.includes("\0") || entry.report?.abuserId?.includes("\0")) {
    return new Skip(entry.line, "The entry holds a NUL character, which cannot be stored.");
  }
  return entry;
}
