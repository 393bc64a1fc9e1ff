import { Readable } from "node:stream";
import { parseInput } from "@/lib/config/fields";
import { db } from "@/lib/db";
import { exportInput, exportReports } from "@/lib/lists/exports/export-reports";
import { importInput, importList } from "@/lib/lists/imports/import-list";
import { operator } from "../../support/in-process";

/** Imports a text, and gives what `--json` would print. */
export async function importText(
  text,
  { auth = operator, source = {}, site = "default", dryRun = false } = {},
) {
  const { imported, duplicates, skipped } = await importList(
    auth,
    parseInput(importInput, { fileName: "list.txt", site, dryRun }),
    { bytes: Readable.from([Buffer.from(text)]), ...source },
  );
  const lines = await skipped.first(Infinity);
  await skipped.close();
  return { imported, duplicates, skipped: lines };
}

export async function exportText(format, input = {}, auth = operator) {
  const { text } = await exportReports(auth, parseInput(exportInput, { format, ...input }));
  let all = "";
  for await (const chunk of text) all += chunk;
  return all;
}

/** A different documentation address for each number, in no order. */
export const nthAddress = (n: number) => `2001:db8:${(((n + 1) * 7919) % 65536).toString(16)}::1`;

export const listOf = (count: number, from = 0) =>
  Array.from({ length: count }, (_, n) => `${nthAddress(from + n)}\n`).join("");

export const batchStatuses = async () =>
  (await db().importBatch.findMany({ orderBy: { id: "asc" } })).map(({ status }) => status);
