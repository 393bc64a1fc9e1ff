import type { Command } from "commander";
import { formatDuration } from "@/lib/config/duration";
import { messageOf } from "@/lib/errors";
import { addList, addListInput, EVERY_MS } from "@/lib/lists/subscriptions/add-list";
import { changeList, changeListInput } from "@/lib/lists/subscriptions/change-list";
import { describeSync } from "@/lib/lists/subscriptions/describe-sync";
import { byListName, listsOf, showList } from "@/lib/lists/subscriptions/find-lists";
import { removeList } from "@/lib/lists/subscriptions/remove-list";
import { syncInput, syncList } from "@/lib/lists/subscriptions/sync-list";
import { presentList, presentSync } from "@/lib/server/resources/lists";
import { siteInput } from "@/lib/sites/list-sites";
import type { Auth } from "@/policies";
import { printColumns } from "./columns";
import { type JsonFlag, printJsonList, printRemoved, printResult, withJson } from "./json";
import { asOperator, parseArguments, withSite } from "./run";

const NAMES = { name: "NAME", url: "URL" };

export function registerList(program: Command): void {
  const list = program.command("list").description("subscribe to block lists");
  withJson(withSite(list.command("add <name> <url>")))
    .description("subscribe to a list, and fetch it")
    .option("--every <duration>", "how often it is fetched", "6h")
    .option("--format <format>", "as for import; found from the content unless given")
    .option("--columns <columns>", "as for import")
    .action(async (name: string, url: string, options: JsonFlag) => {
      const input = parseArguments(addListInput, { ...options, name, url }, NAMES);
      await asOperator(async (auth) => {
        await addList(auth, input);
        const every = formatDuration(input.every ?? EVERY_MS);
        if (!options.json)
          console.log(`Subscribed to ${input.name}. A running server fetches it every ${every}.`);
        const synced = await sync(auth, input, options);
        if (options.json) console.log(JSON.stringify(synced));
      });
    });

  withJson(withSite(list.command("change <name>")))
    .description('change some of a list\'s settings; "" resets one')
    .option("--url <url>", "where it is fetched from")
    .option("--every <duration>", "how often it is fetched")
    .option("--format <format>", "as for import")
    .option("--columns <columns>", "as for import")
    .action(async (name: string, options: JsonFlag) => {
      const input = parseArguments(changeListInput, { ...options, name }, { name: "NAME" });
      const changed = presentList(await asOperator((auth) => changeList(auth, input)));
      printResult(
        options,
        changed,
        `A running server fetches ${name} from ${changed.source} every ${changed.every}.`,
      );
    });

  withJson(withSite(list.command("sync [name]")))
    .description("fetch a list now, or all of the site's")
    .option("--force", "fetch all of it, and take it even if it shrank by more than half")
    .action(async (name: string | undefined, options: JsonFlag) => {
      const input = parseArguments(syncInput.partial({ name: true }), { ...options, name }, NAMES);
      await asOperator(async (auth) => {
        const lists = input.name === undefined ? await listsOf(auth, input) : [{ name: input.name }];
        const results: object[] = [];
        for (const { name } of lists) results.push(await sync(auth, { ...input, name }, options));
        if (options.json) return name ? console.log(JSON.stringify(results[0])) : printJsonList(results);
        if (lists.length === 0) console.log(`The site ${input.site} subscribes to no list.`);
      });
    });

  withJson(withSite(list.command("show").alias("list")))
    .description("show the site's lists, and how their last fetch went")
    .action(async (options: JsonFlag) => {
      const lists = await asOperator((auth) => listsOf(auth, parseArguments(siteInput, options)));
      if (options.json) return printJsonList(lists.map(presentList));
      const rows = lists.map((one) => [
        ...[one.name, one.source, formatDuration(one.everySeconds * 1000), String(one.entries)],
        ...[one.syncedAt?.toISOString() ?? "never", one.lastError ?? ""],
      ]);
      printColumns([["NAME", "SOURCE", "EVERY", "ENTRIES", "FETCHED", "PROBLEM"], ...rows]);
    });

  withJson(withSite(list.command("remove <name>")))
    .description("end a subscription, and lift its blocks")
    .action(async (name: string, options: JsonFlag) => {
      const input = parseArguments(byListName, { ...options, name }, NAMES);
      await asOperator((auth) => removeList(auth, input));
      printRemoved(options, `The list ${input.name} is removed, and its blocks are lifted.`);
    });
}

/** One list that fails does not keep the others from being fetched. */
async function sync(auth: Auth, input: Parameters<typeof syncList>[1], { json }: JsonFlag): Promise<object> {
  try {
    const synced = await syncList(auth, input);
    if (!json) console.log(`${input.name}: ${describeSync(synced)}`);
    return presentSync(synced, await showList(auth, input));
  } catch (error) {
    const list = await showList(auth, input);
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = 1;
    return presentList(list);
  }
}
