import { stringify } from "csv-stringify/sync";
import { formatNetwork, parseNetwork } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { EXPORT_FIELDS, EXPORT_HEADING } from "./fields/export-fields";
import { guardFormulas } from "./formula-guard";
import { excerpt } from "@/lib/text/excerpt";
import type { ExportedReport, ListFormat } from "./types";

type Batches = AsyncIterable<readonly ExportedReport[]> | Iterable<readonly ExportedReport[]>;

export const LIST_FILE_TYPES: Record<ListFormat, { extension: string; contentType: string }> = {
  csv: { extension: "csv", contentType: "text/csv; charset=utf-8" },
  json: { extension: "json", contentType: "application/json" },
  plain: { extension: "txt", contentType: "text/plain; charset=utf-8" },
  nginx: { extension: "conf", contentType: "text/plain; charset=utf-8" },
};

/** nginx refuses a configuration with a comment that overruns its 4 KB buffer. */
const LONGEST_COMMENT = 500;

/**
 * Writes reports as text, a chunk for each batch. CSV and JSON hold every report with the fields that it has.
 * Plain and nginx are lists of whom to block, so they hold only the reports that are active and enforced.
 */
export function writeList(format: ListFormat, batches: Batches): AsyncGenerator<string> {
  switch (format) {
    case "csv":
      return writeCsv(batches);
    case "json":
      return writeJson(batches);
    case "plain":
      return writeLines(batches, (address) => address);
    case "nginx":
      return writeLines(batches, (address) => `deny ${address};`);
  }
}

async function* writeCsv(batches: Batches): AsyncGenerator<string> {
  let hidden: readonly string[] | undefined;
  for await (const reports of batches) {
    if (reports.length === 0) continue;
    const header = hidden === undefined;
    // A field that the reader may not see gets no column, which is how an import knows to refuse the file.
    hidden ??= (["ip", "abuserId"] as const).filter((field) =>
      reports.every((report) => report[field] === undefined),
    );
    const fields = EXPORT_FIELDS.filter((field) => !hidden!.includes(field));
    if (reports.some((report) => hidden!.some((field) => report[field as "ip"] !== undefined))) {
      throw new InputError(
        "format",
        "Only some of these reports have a readable address. Export one site at a time, or as JSON.",
      );
    }
    const rows = reports.map((report) => fields.map((field) => toCell(report[field])));
    // Unquoted, spaces at the ends of a cell would be taken for padding.
    yield stringify(header ? [fields, ...rows] : rows, { quoted_match: /^\s|\s$|[;\t]/ });
  }
  if (hidden === undefined) yield stringify([[...EXPORT_FIELDS]]);
}

function toCell(value: ExportedReport[keyof ExportedReport]): string {
  if (value instanceof Date) return value.toISOString();
  // A NUL would make the whole file look binary.
  return typeof value === "string" ? guardFormulas(value.replaceAll("\0", "\uFFFD")) : String(value ?? "");
}

async function* writeJson(batches: Batches): AsyncGenerator<string> {
  const fields = [...EXPORT_FIELDS];
  let started = false;
  for await (const reports of batches) {
    if (reports.length === 0) continue;
    yield (started ? ",\n" : "[\n") + reports.map((report) => JSON.stringify(report, fields)).join(",\n");
    started = true;
  }
  yield started ? "\n]\n" : "[]\n";
}

async function* writeLines(batches: Batches, entry: (address: string) => string): AsyncGenerator<string> {
  // Held back until the first batch has been written, so that a refusal comes before any output.
  let heading = `${EXPORT_HEADING}\n`;
  for await (const reports of batches) {
    const lines = reports
      .filter(({ status, enforced }) => status === "active" && enforced)
      .map((report) => {
        const comment = excerpt(report.reason ?? "", LONGEST_COMMENT);
        return `${entry(addressOf(report))}${comment === "" ? "" : ` # ${comment}`}\n`;
      });
    if (lines.length === 0) continue;
    yield heading + lines.join("");
    heading = "";
  }
  if (heading !== "") yield heading;
}

function addressOf({ id, ip }: ExportedReport): string {
  if (ip === undefined) {
    throw new InputError(
      "format",
      "This format is a list of addresses, which you may not read. Export as csv or json.",
    );
  }
  const network = parseNetwork(ip);
  if (network === null) throw new Error(`Report ${id} has an unreadable address.`);
  return formatNetwork(network);
}
