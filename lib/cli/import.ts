import { open } from "node:fs/promises";
import { basename } from "node:path";
import type { Command } from "commander";
import { InputError } from "@/lib/errors";
import {
  importInput,
  importList,
  type ImportProgress,
  type ImportSource,
} from "@/lib/lists/imports/import-list";
import { IMPORT_FORMATS } from "@/lib/lists/formats";
import { importAsJson, importAsText } from "./import-output";
import { print } from "./print";
import { asOperator, parseArguments, withSite } from "./run";

const STEPS = { reading: "Reading", comparing: "Comparing", writing: "Importing" };

export function registerImport(program: Command): void {
  withSite(program.command("import <file>"))
    .description("import a block list or an export, all of it or none; - reads standard input")
    .option("--dry-run", "count, show how the first lines are read, and write nothing")
    .option("--format <format>", `${IMPORT_FORMATS.join(", ")}; found from the content unless given`)
    .option(
      "--columns <columns>",
      "what a table's columns are, as address,prefix,ignore or attacker=address,3=reason",
    )
    .option("--json", "print the counts and every skipped line as JSON")
    .action(async (path: string, options: { json?: boolean }) => {
      const fileName = path === "-" ? "standard input" : basename(path);
      const input = parseArguments(importInput, { ...options, fileName }, { fileName: "FILE" });
      const source = path === "-" ? { bytes: process.stdin } : await openList(path);
      const result = await asOperator((auth) =>
        watched((watch) => importList(auth, input, { ...source, ...watch })),
      );
      try {
        await print(options.json ? importAsJson(result) : importAsText(result, input.dryRun));
      } finally {
        await result.skipped.close();
      }
    });
}

async function openList(path: string): Promise<ImportSource> {
  const file = await open(path).catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(
      "FILE",
      code === "ENOENT" ? `there is no file ${path}` : `cannot read ${path} (${code})`,
    );
  });
  const stats = await file.stat();
  if (stats.isDirectory()) throw new InputError("FILE", `${path} is a folder`);
  return { bytes: file.createReadStream(), size: stats.size };
}

/** Shows progress on a terminal. Once rows are being written, Ctrl-C takes them back before the command ends. */
async function watched<T>(
  run: (watch: Pick<ImportSource, "signal" | "onProgress">) => Promise<T>,
): Promise<T> {
  const stopping = new AbortController();
  const stop = (): void => stopping.abort(new Error("Stopped. Nothing was imported."));
  const show = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  let previous: ImportProgress["step"] | undefined;
  const onProgress = ({ step, done, total }: ImportProgress): void => {
    if (step !== previous) {
      show("");
      if (step === "waiting") console.error("Waiting for another import or undo on this site to end.");
      if (step === "writing") process.once("SIGINT", stop).once("SIGTERM", stop);
    }
    previous = step;
    if (step !== "waiting")
      show(`${STEPS[step]}… ${total > 0 ? `${Math.floor((100 * done) / total)}%` : ""}`);
  };
  try {
    return await run({ signal: stopping.signal, onProgress });
  } finally {
    show("");
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}
