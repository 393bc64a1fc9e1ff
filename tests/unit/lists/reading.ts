import { readdirSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { formatNetwork } from "@/lib/address";
import { readList, type ListBatch } from "@/lib/lists/formats";

export const seeded = { seed: 20240612, numRuns: 200 };

export const fixture = (name) =>
  readFileSync(new URL(`../../fixtures/lists/${name}`, import.meta.url), "utf8");

/** Each format's samples, with the answers taken out of the text. */
export const SAMPLES = readdirSync(new URL("../../fixtures/lists/formats", import.meta.url)).map((name) => {
  const lines: string[] = [];
  const answers: { line: number; answer: string }[] = [];
  for (const text of fixture(`formats/${name}`).split("\n")) {
    if (text.startsWith("#= ")) answers.push({ line: lines.length + 1, answer: text.slice(3) });
    else lines.push(text);
  }
  return { name, format: name.split(".")[0], text: lines.join("\n"), answers };
});

export function chunked(content, size = 65_536) {
  const bytes = Buffer.from(content);
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    ),
  );
}

/** The whole of a list, with each network as text. */
export async function read(
  content,
  { chunkSize = 65_536, ...options }: Record<string, unknown> & { chunkSize?: number } = {},
) {
  const batches: ListBatch[] = [];
  for await (const batch of readList(chunked(content, chunkSize), options)) batches.push(batch);
  const entries = batches
    .flatMap((batch) => batch.entries)
    .map(({ network, ...rest }) => ({ ip: formatNetwork(network), ...rest }));
  return { ...batches.at(-1)!, entries, skipped: batches.flatMap((batch) => batch.skipped) };
}

/** What a list says, wherever in the file it says it. */
export async function meaning(content, options = {}) {
  const { entries, skipped } = await read(content, options);
  return { entries: entries.map(({ line, ...rest }) => rest), skipped: skipped.map(({ reason }) => reason) };
}
