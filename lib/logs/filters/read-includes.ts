import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf } from "@/lib/errors";
import { FilterError } from "./filter-error";
import { parseIni, type Sections } from "./ini";

const MOST_BYTES = 256 * 1024;
const MOST_FILES = 64;

/** A filter's file with all that it includes and each one's `.local`, later values over earlier ones. */
export function readIncludes(path: string): Sections {
  const merged: Sections = new Map();
  let files = 0;

  function include(file: string, within: string[]): void {
    if (within.includes(file) || (file.endsWith(".local") && within.length > 0 && !existsSync(file))) return;
    if (++files > MOST_FILES) throw new FilterError(`It includes more than ${MOST_FILES} files.`);
    const sections = parseIni(textOf(file), file);
    const includeAll = (option: string): void => {
      for (const name of sections.get("INCLUDES")?.get(option)?.split("\n") ?? [])
        if (name !== "") include(resolve(dirname(file), name), [...within, file]);
    };
    includeAll("before");
    merge(merged, sections);
    includeAll("after");
    include(file.replace(/(?:\.[^./]*)?$/, ".local"), [...within, file]);
  }

  include(resolve(path), []);
  return merged;
}

function textOf(file: string): string {
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= MOST_BYTES) return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new FilterError(
      isMissing ? `${file} does not exist.` : `${file} cannot be read: ${messageOf(error)}`,
    );
  }
  throw new FilterError(`${file} is not a file of at most 256 KB.`);
}

function merge(into: Sections, from: Sections): void {
  for (const [title, options] of from) {
    const section = into.get(title) ?? new Map<string, string>();
    const before = new Map([...(into.get("DEFAULT") ?? []), ...section]);
    for (const [name, value] of options) {
      // `known/` is what a name stood for before this file.
      const whole = value.replace(
        /%%|%\(known\/([^)]+)\)s/g,
        (all, known?: string) => before.get(known?.toLowerCase() ?? "") ?? all,
      );
      if (whole.length > MOST_BYTES) throw new FilterError(`Its ${name} grows without bounds.`);
      section.set(name, whole);
    }
    into.set(title, section);
  }
}
