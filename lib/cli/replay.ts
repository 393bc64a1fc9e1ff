import { createReadStream } from "node:fs";
import type { Command } from "commander";
import { z } from "zod";
import { formatDuration } from "@/lib/config/duration";
import * as field from "@/lib/config/fields";
import { readSettings } from "@/lib/config/settings";
import { InputError } from "@/lib/errors";
import { replayLog, type ReplayResult } from "@/lib/logs/replay";
import { watchLimit } from "@/lib/spam/watches/set-watch";
import { parseArguments } from "./run";

const LISTED = 100;
const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EISDIR: "is a folder",
  EACCES: "may not be read by this user",
};

const replayFlags = z.object({ limit: watchLimit, window: field.duration, json: z.boolean().optional() });

export function registerReplay(program: Command): void {
  program
    .command("replay <log>")
    .description("see whom a limit would have blocked in an access log (- for stdin); writes nothing")
    .requiredOption("--limit <n>", "the attempts that the window takes; one more files a report")
    .requiredOption("--window <duration>", "such as 60s or 10m")
    .option("--json", "print the figures as JSON")
    .action(async (path: string, options: object) => {
      const { limit, window, json } = parseArguments(replayFlags, options);
      const { ipv6Prefix } = readSettings({ DOORWARD_IPV6_PREFIX: process.env.DOORWARD_IPV6_PREFIX });
      const result = await replayLog(bytesOf(path), {
        limit,
        windowMs: window,
        ipv6Prefix,
        maxListed: LISTED,
      });
      const { lines, addresses, reported, crossings, unreadable } = result;
      warnOfUnreadable(result);
      if (json) console.log(JSON.stringify({ lines, addresses, reported, crossings, unreadable }));
      else console.log(summaryOf(result, `${limit} in ${formatDuration(window)}`));
    });
}

async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Uint8Array>;
  } catch (error) {
    const problem = FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""];
    throw problem ? new InputError("LOG", `${path} ${problem}`) : error;
  }
}

function warnOfUnreadable({ unreadable, unreadableSamples }: ReplayResult): void {
  for (const { line, reason, text } of unreadableSamples) {
    console.error(`Line ${line} is unreadable. ${reason}\n  ${text}`);
  }
  const rest = unreadable - unreadableSamples.length;
  if (rest > 0) console.error(`More unreadable lines: ${figure(rest)}`);
}

function summaryOf(result: ReplayResult, limit: string): string {
  const { lines, unreadable, addresses, reported, crossings, blocked } = result;
  const totals = Object.entries({ lines, unreadable, addresses, reported, crossings }).map(
    ([name, count]) => `${name.padEnd(12)}${figure(count).padStart(10)}`,
  );
  if (reported === 0) return [...totals, "", `A limit of ${limit} would have blocked nobody.`].join("\n");

  const width = Math.max(...blocked.map(({ address }) => address.length));
  const row = (address: string, requests: string, crossed: string, first: string): string =>
    `${address.padEnd(width)}  ${requests.padStart(9)}  ${crossed.padStart(9)}  ${first}`;
  return [
    ...totals,
    "",
    `A limit of ${limit} would have blocked:`,
    row("address", "requests", "crossings", "first crossing"),
    ...blocked.map((one) =>
      row(one.address, figure(one.requests), figure(one.crossings), one.firstCrossingAt),
    ),
    ...(reported > blocked.length ? [`and ${figure(reported - blocked.length)} more`] : []),
  ].join("\n");
}

function figure(count: number): string {
  return count.toLocaleString("en-US");
}
