import type { Network } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { FilterFormat } from "./filters/filter-format";
import { loadFilter } from "./filters/load-filter";
import { BuiltInFormats } from "./formats/built-in";
import { LogFormat } from "./formats/log-format";
import { LogReader, type ReaderMemory } from "./log-reader";
import type { Context } from "./reading";
import type { Tally } from "./tally";

export interface ReadOptions {
  /** The path of a fail2ban filter, with any options in brackets. */
  filter?: string | undefined;
  /** An nginx `log_format`. */
  logFormat?: string | undefined;
  program?: string[] | undefined;
  journal?: boolean | undefined;
  trustedProxies?: readonly Network[] | undefined;
  notice?: (text: string) => void;
}

export type OpenReader = (tally?: Tally, memory?: ReaderMemory) => LogReader;

/** Checks the options, and gives the way to open a reader for each file. */
export function chooseFormat(options: ReadOptions): OpenReader {
  const { filter, logFormat, program, journal, trustedProxies = [] } = options;
  if (filter !== undefined && logFormat !== undefined)
    throw new InputError("filter", "It cannot go with --log-format: a filter finds the address by itself.");
  const told = new Set<string>();
  const context: Context = {
    trustedProxies,
    programs: program,
    notice(text) {
      if (!told.has(text)) options.notice?.(text);
      told.add(text);
    },
  };
  const loaded = filter === undefined ? null : loadFilter(filter, { journal });
  const open: OpenReader = (tally, memory) => {
    const format = loaded
      ? new FilterFormat(loaded, context, memory?.format)
      : logFormat === undefined
        ? new BuiltInFormats(context, memory?.format)
        : new LogFormat(logFormat, context);
    return new LogReader(format, tally, memory?.unfinished);
  };
  open();
  return open;
}
