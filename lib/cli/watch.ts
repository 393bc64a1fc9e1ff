import type { Command } from "commander";
import { formatDuration } from "@/lib/config/duration";
import type { Watch } from "@/lib/db";
import { type Preset, PRESETS } from "@/lib/events";
import { presentWatch } from "@/lib/server/resources/watches";
import { callersSite, siteInput } from "@/lib/sites/list-sites";
import { deleteWatch } from "@/lib/spam/watches/delete-watch";
import { describeSelector } from "@/lib/spam/watches/describe-selector";
import { byWatchName, watchesOf } from "@/lib/spam/watches/find-watches";
import { selectorOf } from "@/lib/spam/watches/selector";
import { changeWatch, changeWatchInput, setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { printColumns } from "./columns";
import { type JsonFlag, printJsonList, printRemoved, printResult, withJson } from "./json";
import { asOperator, parseArguments, withSite } from "./run";
import { withCountingFlags, withPickingFlags } from "./watch-flags";

export function registerWatch(program: Command): void {
  const command = program.command("watch").description("manage watches");
  withSettings(withCountingFlags(command.command("set <name>")))
    .description("create a watch, or replace its settings")
    .option("--by <address|abuser>", "what to count by", "address")
    .action(async (name: string, options: JsonFlag) => {
      const input = parseArguments(setWatchInput, { ...options, name }, { name: "NAME" });
      const watch = await asOperator((auth) => setWatch(auth, input));
      printResult(options, presentWatch(watch), describe(watch));
    });

  withSettings(withPickingFlags(command.command("change <name>")))
    .description('change some of a watch\'s settings; "" resets one')
    .option("--by <address|abuser>", "what to count by")
    .option("--no-observe", "block whom it reports from now on")
    .action(async (name: string, options: JsonFlag) => {
      const input = parseArguments(changeWatchInput, { ...options, name }, { name: "NAME" });
      const watch = await asOperator((auth) => changeWatch(auth, input));
      printResult(options, presentWatch(watch), describe(watch));
    });

  withJson(withSite(command.command("list")))
    .description("list the site's watches")
    .action(async (options: JsonFlag) => {
      const input = parseArguments(siteInput, options);
      const watches = await asOperator((auth) => watchesOf(auth, callersSite(auth, input)));
      if (options.json) return printJsonList(watches.map(presentWatch));
      printColumns([["NAME", "LIMIT", "WINDOW", "BAN", "COUNTS"], ...watches.map(rowOf)]);
    });

  withJson(withSite(command.command("remove <name>")))
    .description("remove a watch; its reports stay")
    .action(async (name: string, options: JsonFlag) => {
      const input = parseArguments(byWatchName, { ...options, name }, { name: "NAME" });
      await asOperator((auth) => deleteWatch(auth, input));
      printRemoved(options, `The watch ${input.name} is removed. Its active reports go on blocking.`);
    });

  command
    .command("presets")
    .description("list the presets that a watch can start from")
    .option("--json", "print all their settings as JSON")
    .action(({ json }: { json?: boolean }) => {
      if (json) return console.log(JSON.stringify(PRESETS));
      for (const [name, preset] of Object.entries<Preset>(PRESETS)) {
        const { about, limit, window, ban, maxBan, distinct } = preset;
        const count =
          limit === 0
            ? "The first"
            : `More than ${limit}${distinct ? ` different ${distinct}s` : ""} in ${window}`;
        console.log(
          `${name}\n  ${about}.\n  Counts ${describeSelector(preset)}.\n  ${count} blocks for ${ban}, up to ${maxBan}.`,
        );
      }
    });
}

function withSettings(command: Command): Command {
  return withJson(withSite(command))
    .option("--ban <duration>", "how long a report blocks; with none, until it is cleared")
    .option("--max-ban <duration>", "double the ban of a repeat offender, up to this")
    .option("--observe", "list reports, but block nobody")
    .option("--recipients <emails>", "who is mailed, comma-separated (default: unchanged)");
}

function rowOf(watch: Watch): string[] {
  const { name, limit, window, ban, observe } = presentWatch(watch);
  const selector = selectorOf(watch);
  const counts = selector ? describeSelector(selector) : "attempts that name it";
  return [name, String(limit), window, observe ? "only observed" : (ban ?? "until cleared"), counts];
}

function describe(watch: Watch): string {
  const { name, siteId, limit, windowSeconds, banSeconds, distinct, countBy, observe } = watch;
  const ban = banSeconds ? `blocked for ${formatDuration(banSeconds * 1000)}` : "blocked until cleared";
  const counted = distinct ? `different ${distinct}s` : "attempts";
  const rule = `${limit} ${counted} in ${formatDuration(windowSeconds * 1000)} by ${countBy}`;
  const selector = selectorOf(watch);
  const set = `Set ${name} on ${siteId}: ${rule}, ${observe ? "only observed" : ban}.`;
  return selector ? `${set}\nIt counts ${describeSelector(selector)}.` : set;
}
