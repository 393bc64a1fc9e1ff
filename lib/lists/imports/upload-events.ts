import type { SkippedLine } from "../formats";
import type { ImportProgress, ImportResult } from "./import-list";

const SKIPS_SHOWN = 100;

export interface ImportSummary extends Omit<ImportResult, "skipped"> {
  skipped: number;
  firstSkipped: SkippedLine[];
}

/** A line of the answer to an upload. The last one is a summary or a failure. */
export type UploadEvent = { progress: ImportProgress } | { summary: ImportSummary } | { message: string };

export async function summarize({ skipped, ...result }: ImportResult): Promise<ImportSummary> {
  try {
    return { ...result, skipped: skipped.count, firstSkipped: await skipped.first(SKIPS_SHOWN) };
  } finally {
    await skipped.close();
  }
}
