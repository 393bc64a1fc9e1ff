import { createReadStream } from "node:fs";
import type { Command } from "commander";
import { readSettings } from "@/lib/config/settings";
import { InputError } from "@/lib/errors";
import type { ReadOptions } from "@/lib/logs/choose-format";
import { fileProblem } from "@/lib/logs/file-problem";

export type LogFlags = Pick<ReadOptions, "filter" | "logFormat" | "program" | "journal">;

/** The flags that say how a log is read. */
export function withLogFlags(command: Command): Command {
  return command
    .option(
      "--filter <file>",
      "read it through a fail2ban filter, such as /etc/fail2ban/filter.d/postfix.conf",
    )
    .option("--log-format <text>", "read it by this nginx log_format")
    .option(
      "--program <name>",
      "read only the lines of this syslog tag or compose service (may repeat)",
      (name: string, earlier: string[] = []) => [...earlier, name],
    );
}

/** Reads only the setting that it needs: on a follower's machine the others may be anything. */
export function readOptionsOf({ filter, logFormat, program, journal }: LogFlags): ReadOptions {
  const { trustedProxies } = readSettings({ DOORWARD_TRUSTED_PROXIES: process.env.DOORWARD_TRUSTED_PROXIES });
  return {
    filter,
    logFormat,
    program,
    journal,
    trustedProxies,
    notice: (text) => console.error(`notice: ${text}`),
  };
}

export async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Uint8Array>;
  } catch (error) {
    const problem = fileProblem(error);
    throw problem ? new InputError("LOG", `${path} ${problem}`) : error;
  }
}
