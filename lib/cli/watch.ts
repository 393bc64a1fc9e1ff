import type { Command } from "commander";
import { formatDuration } from "@/lib/config/duration";
import type { Watch } from "@/lib/db";
import { type Preset, PRESETS } from "@/lib/events";
import { describeSelector } from "@/lib/spam/watches/describe-selector";
import { selectorOf } from "@/lib/spam/watches/selector";
import { setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { asOperator, parseArguments, withSite } from "./run";
import { withCountingFlags } from "./watch-flags";

export function registerWatch(program: Command): void {
  const command = program.command("watch").description("manage watches");
  withCountingFlags(withSite(command.command("set <name>")))
    .description("create a watch, or replace its settings")
    .option("--ban <duration>", "how long a report blocks (default: until cleared)")
    .option("--max-ban <duration>", "double the ban of a repeat offender, up to this")
    .option("--by <address|abuser>", "what to count by", "address")
    .option("--observe", "list reports, but block nobody")
    .option("--recipients <emails>", "who is mailed, comma-separated (default: unchanged)")
    .action(async (name: string, options: object) => {
      const input = parseArguments(setWatchInput, { ...options, name }, { name: "NAME" });
      console.log(describe(await asOperator((auth) => setWatch(auth, input))));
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

function describe(watch: Watch): string {
  const { name, siteId, limit, windowSeconds, banSeconds, distinct, countBy, observe } = watch;
  const ban = banSeconds ? `blocked for ${formatDuration(banSeconds * 1000)}` : "blocked until cleared";
  const counted = distinct ? `different ${distinct}s` : "attempts";
  const rule = `${limit} ${counted} in ${formatDuration(windowSeconds * 1000)} by ${countBy}`;
  const selector = selectorOf(watch);
  const set = `Set ${name} on ${siteId}: ${rule}, ${observe ? "only observed" : ban}.`;
  return selector ? `${set}\nIt counts ${describeSelector(selector)}.` : set;
}
