import type { Command } from "commander";

const repeated = (value: string, before: string[] = []): string[] => [...before, value];

/** The flags of `countingInput`, which `watch set` and `replay` share. */
export function withCountingFlags(command: Command): Command {
  return withPickingFlags(
    command.option("--preset <preset>", "start from one of `doorward watch presets`; any other flag wins"),
  );
}

/** The same, less `--preset`. */
export function withPickingFlags(command: Command): Command {
  return command
    .option("--limit <n>", "the attempts that the window takes; one more files a report")
    .option("--window <duration>", "such as 60s or 10m")
    .option("--on <kind>", "count events of this kind: gate, access-log, ssh or your own", repeated)
    .option("--method <method>", "only those with this method", repeated)
    .option("--path <glob>", "only those with such a path; * is any text", repeated)
    .option("--except-path <glob>", "but none with such a path", repeated)
    .option("--status <status>", "only those with this status, such as 404 or 4xx", repeated)
    .option("--agent <glob>", "only those with such a user agent", repeated)
    .option("--host <glob>", "only those for such a host", repeated)
    .option("--distinct <path|user>", "count each path, or each user, once per window")
    .option("--spare-crawlers", "report no search engine whose claim DNS confirms")
    .option("--no-spare-crawlers", "report them too, whatever the preset says");
}
