import { formatNetwork, specialSpace } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { type ListBatch, type ListEntry, readList, type ReadListOptions, type SkippedLine } from "../formats";
import { excerpt } from "@/lib/text/excerpt";
import { endOf, packCandidate, statusAt } from "./candidate";
import type { SkippedLines } from "./skipped-lines";
import type { SortedSpool } from "./sorted-spool";

const SAMPLE_SIZE = 8;
const LONGEST_REASON = 500;
const OWN_TEXTS = { watch: field.slug, reason: field.text(LONGEST_REASON), abuserId: field.text(200) };

export interface SampleEntry {
  line: number;
  /** The line as it is written. Empty for one far down the file. */
  text: string;
  ip: string;
  reason: string | null;
  expiresAt: string | null;
  status: string;
}

export interface ListFacts extends Pick<
  ListBatch,
  "format" | "encoding" | "ignoredColumns" | "columns" | "notes"
> {
  /** The file's first entries. */
  sample: SampleEntry[];
}

/** An import between reading its file and writing its reports. */
export interface Stage {
  siteId: string;
  /** When the import began: what durations count from. */
  now: number;
  candidates: SortedSpool;
  skipped: SkippedLines;
  /** The watches on which this caller may bring in no report, not even a cleared one, which could be restored. */
  closedWatches: string[];
  /** Reads an export of Doorward's like any other list: its blocks, without their history. */
  blocksOnly?: boolean;
}

/** Reads the whole file into the stage, so that one which is unusable is refused before anything is written. */
export async function stageList(
  stage: Stage,
  bytes: AsyncIterable<Uint8Array>,
  options: ReadListOptions,
  afterBatch: (bytesRead: number) => void,
): Promise<ListFacts> {
  const facts: ListFacts = {
    format: "plain",
    encoding: "utf-8",
    ignoredColumns: [],
    columns: [],
    notes: [],
    sample: [],
  };
  for await (const batch of readList(bytes, options)) {
    const { format, encoding, ignoredColumns, columns, notes, firstLines } = batch;
    Object.assign(facts, { format, encoding, ignoredColumns, columns, notes });
    const packed: string[] = [];
    const skipped: SkippedLine[] = batch.skipped;
    for (const entry of batch.entries) {
      const reason = objectionTo(stage, entry);
      if (reason !== null) {
        skipped.push({ line: entry.line, reason });
        continue;
      }
      if (stage.blocksOnly) delete entry.report;
      if (!entry.report && entry.reason !== undefined) entry.reason = storable(entry.reason);
      packed.push(packCandidate(entry, stage.now));
      if (facts.sample.length < SAMPLE_SIZE) facts.sample.push(sampleOf(entry, firstLines, stage.now));
    }
    await stage.candidates.add(packed);
    await stage.skipped.add(skipped);
    afterBatch(batch.bytesRead);
  }
  return facts;
}

function objectionTo(stage: Stage, entry: ListEntry): string | null {
  const { report, network } = entry;
  if (!report) return objectionToForeign(stage, entry);
  if (!stage.blocksOnly) return objectionToOwn(stage, entry);
  if (report.status !== "active" || !report.enforced) return "The report blocks nobody.";
  const space = specialSpace(network);
  return space
    ? `${formatNetwork(network)} touches ${space} address space.`
    : objectionToForeign(stage, entry);
}

function objectionToForeign({ now }: Stage, entry: ListEntry): string | null {
  const end = endOf(entry, now);
  return end !== null && end <= now ? `It expired at ${new Date(end).toISOString()}.` : null;
}

function objectionToOwn({ closedWatches }: Stage, entry: ListEntry): string | null {
  const report = entry.report!;
  const texts = { watch: report.watch, reason: entry.reason, abuserId: report.abuserId };
  for (const name of ["watch", "reason", "abuserId"] as const) {
    const problem = texts[name] && OWN_TEXTS[name].safeParse(texts[name]).error?.issues[0]?.message;
    if (problem) return `${name} ${problem}.`;
  }
  if (closedWatches.includes(report.watch)) {
    return `The ${report.watch} watch guards Doorward itself. Only someone who manages watches may import its reports.`;
  }
  return null;
}

/** Another tool's remark is no ground to leave its address out, however long or garbled it is. */
function storable(reason: string): string {
  const cut = reason.length > LONGEST_REASON ? `${reason.slice(0, LONGEST_REASON - 1)}…` : reason;
  return cut.replace(/\p{Surrogate}/gu, "\uFFFD");
}

function sampleOf(entry: ListEntry, firstLines: readonly string[], now: number): SampleEntry {
  const end = endOf(entry, now);
  return {
    line: entry.line,
    text: firstLines[entry.line - 1] ?? "",
    ip: formatNetwork(entry.network),
    reason: entry.reason ? excerpt(entry.reason, 120) : null,
    expiresAt: end === null ? null : new Date(end).toISOString(),
    status: entry.report ? statusAt(entry.report, end, now) : "active",
  };
}
