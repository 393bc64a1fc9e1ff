import { closeSync, openSync, readSync } from "node:fs";
import type { Command } from "commander";
import { type Network, parseNetwork } from "@/lib/address";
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

export function readOptionsOf({ filter, logFormat, program, journal }: LogFlags): ReadOptions {
  return {
    filter,
    logFormat,
    program,
    journal,
    trustedProxies: trustedProxies(),
    notice: (text) => console.error(`notice: ${text}`),
  };
}

/** Read by hand, since loading the schema of the settings takes as long as reading 20,000 lines. */
function trustedProxies(): Network[] {
  return (process.env.DOORWARD_TRUSTED_PROXIES?.match(/[^\s,]+/g) ?? []).map((text) => {
    const network = parseNetwork(text);
    if (network) return network;
    throw new InputError("DOORWARD_TRUSTED_PROXIES", `"${text}" is not an IP address or a range`);
  });
}

export async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === "-" ? (process.stdin as AsyncIterable<Uint8Array>) : chunksOf(path);
  } catch (error) {
    const problem = fileProblem(error);
    throw problem ? new InputError("LOG", `${path} ${problem}`) : error;
  }
}

/** A stream would hand each read to another thread and wait for it, which costs more than the read. */
function* chunksOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(65_536);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}
