import type { ImportResult } from "@/lib/lists/imports/import-list";

const SKIPS_SHOWN = 20;

export async function* importAsJson({ imported, duplicates, skipped }: ImportResult): AsyncGenerator<string> {
  yield `{"imported":${imported},"duplicates":${duplicates},"skipped":[`;
  let comma = "";
  for await (const lines of skipped.read()) {
    yield comma + JSON.stringify(lines).slice(1, -1);
    comma = ",";
  }
  yield "]}\n";
}

export async function* importAsText(result: ImportResult, dryRun = false): AsyncGenerator<string> {
  const { imported, duplicates, skipped, format, encoding, ignoredColumns } = result;
  const number = (count: number): string => count.toLocaleString("en-US");
  yield `${dryRun ? "Would import" : "Imported"} ${number(imported)} (${format}, ${encoding}). `;
  yield `Duplicates: ${number(duplicates)}. Skipped: ${number(skipped.count)}.\n`;
  if (ignoredColumns.length > 0) yield `Columns not read: ${JSON.stringify(ignoredColumns).slice(1, -1)}\n`;
  for (const { line, reason } of await skipped.first(SKIPS_SHOWN)) yield `  line ${line}: ${reason}\n`;
  if (skipped.count > SKIPS_SHOWN)
    yield `  and ${number(skipped.count - SKIPS_SHOWN)} more; --json lists them all.\n`;
  for (const note of result.notes) yield `${note}\n`;
  if (dryRun) yield* preview(result);
}

function* preview({ columns, sample }: ImportResult): Generator<string> {
  const read = columns.filter(({ role }) => role !== "ignore" && role !== "exported");
  if (read.length > 0) yield `Columns: ${read.map(({ name, role }) => `${name}=${role}`).join(", ")}\n`;
  if (sample.length > 0) yield "First entries:\n";
  let previous = 0;
  for (const { line, text, ip, reason, expiresAt, status } of sample) {
    if (line !== previous) yield `  line ${line}: ${text}`.trimEnd() + "\n";
    previous = line;
    const end = status === "active" ? `until ${expiresAt ?? "cleared"}` : `already ${status}`;
    yield `    -> ${ip}, ${end}${reason === null ? "" : `, reason: ${reason}`}\n`;
  }
}
