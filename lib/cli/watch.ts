import type { Command } from "commander";
import { formatDuration } from "@/lib/config/duration";
import { setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { asOperator, parseArguments, withSite } from "./run";

export function registerWatch(program: Command): void {
  withSite(program.command("watch").description("manage watches").command("set <name>"))
    .description("create a watch, or replace its settings")
    .requiredOption("--limit <n>", "the attempts that the window takes; one more files a report")
    .requiredOption("--window <duration>", "such as 60s or 10m")
    .option("--ban <duration>", "how long a report blocks (default: until cleared)")
    .option("--max-ban <duration>", "double the ban of a repeat offender, up to this")
    .option("--by <address|abuser>", "what to count by", "address")
    .option("--observe", "list reports, but block nobody")
    .option("--recipients <emails>", "who is mailed, comma-separated (default: unchanged)")
    .action(async (name: string, options: object) => {
      const input = parseArguments(setWatchInput, { ...options, name }, { name: "NAME" });
      const watch = await asOperator((auth) => setWatch(auth, input));
      const ban = input.ban ? `blocked for ${formatDuration(input.ban)}` : "blocked until cleared";
      const rule = `${watch.limit} attempts in ${formatDuration(input.window)} by ${watch.countBy}`;
      console.log(`Set ${watch.name} on ${watch.siteId}: ${rule}, ${watch.observe ? "only observed" : ban}.`);
    });
}
