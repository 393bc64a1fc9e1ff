import type { Command } from "commander";
import { formatDuration } from "@/lib/config/duration";
import * as field from "@/lib/config/fields";
import { readSettings } from "@/lib/config/settings";
import { InputError } from "@/lib/errors";
import { replayLog, type ReplayResult } from "@/lib/logs/replay";
import { replayRule } from "@/lib/logs/replay/replay-rule";
import { findWatch } from "@/lib/spam/watches/find-watches";
import { countingInput } from "@/lib/spam/watches/watch-input";
import { bytesOf, type LogFlags, readOptionsOf, withLogFlags } from "./log-options";
import { asOperator, parseArguments, withSite } from "./run";
import { withCountingFlags } from "./watch-flags";

const LISTED = 100;

const replayFlags = countingInput.extend({ watch: field.optional(field.slug), site: field.slug });

export function registerReplay(program: Command): void {
  const command = program
    .command("replay <log>")
    .description(
      "see whom a watch, a preset or a limit would have blocked in a log (- for stdin); writes nothing",
    )
    .option("--watch <name>", "start from this watch; any other flag wins");
  withSite(withLogFlags(withCountingFlags(command)))
    .option("--json", "print the figures as JSON")
    .action(async (path: string, flags: LogFlags & { json?: boolean }) => {
      const { watch: name, site, ...given } = parseArguments(replayFlags, flags);
      if (name && given.preset) throw new InputError("preset", "cannot go with --watch");
      const rule = replayRule(
        given,
        name ? await asOperator((auth) => findWatch(auth, { site, name })) : undefined,
      );
      const { ipv6Prefix } = readSettings({ DOORWARD_IPV6_PREFIX: process.env.DOORWARD_IPV6_PREFIX });
      const result = await replayLog(bytesOf(path), {
        ...rule,
        ...readOptionsOf(flags),
        ipv6Prefix,
        maxListed: LISTED,
      });
      warnOfUnreadable(result);
      for (const notice of result.notices) console.error(`notice: ${notice}`);

      const { lines, addresses, reported, crossings, unreadable, matched, blocked } = result;
      // Scripts compare the whole answer to a bare limit and window, so that one has these five figures alone.
      const isBare =
        !name && !flags.filter && Object.keys(given).every((key) => key === "limit" || key === "window");
      if (flags.json)
        console.log(
          JSON.stringify({
            lines,
            addresses,
            reported,
            crossings,
            unreadable,
            ...(!isBare && { matched, blocked }),
          }),
        );
      else console.log(summaryOf(result, `${rule.limit} in ${formatDuration(rule.windowMs)}`));
    });
}

function warnOfUnreadable({ unreadable, unreadableSamples }: ReplayResult): void {
  for (const { line, reason, text } of unreadableSamples) {
    console.error(`Line ${line} is unreadable. ${reason}\n  ${text}`);
  }
  const rest = unreadable - unreadableSamples.length;
  if (rest > 0) console.error(`More unreadable lines: ${figure(rest)}`);
}

function summaryOf(result: ReplayResult, limit: string): string {
  const { lines, unreadable, matched, addresses, reported, crossings, blocked } = result;
  const totals = Object.entries({ lines, unreadable, matched, addresses, reported, crossings }).map(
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
    ...blocked.flatMap((one) => [
      row(one.address, figure(one.requests), figure(one.crossings), one.firstCrossingAt),
      ...one.samples.map((line) => `    ${line}`),
    ]),
    ...(reported > blocked.length ? [`and ${figure(reported - blocked.length)} more`] : []),
  ].join("\n");
}

function figure(count: number): string {
  return count.toLocaleString("en-US");
}
