import type { Command } from "commander";
import { formatDuration } from "@/lib/config/duration";
import { messageOf } from "@/lib/errors";
import { addList, addListInput } from "@/lib/lists/subscriptions/add-list";
import { describeSync } from "@/lib/lists/subscriptions/describe-sync";
import { byListName, listsOf } from "@/lib/lists/subscriptions/find-lists";
import { removeList } from "@/lib/lists/subscriptions/remove-list";
import { syncInput, syncList } from "@/lib/lists/subscriptions/sync-list";
import { siteInput } from "@/lib/sites/list-sites";
import type { Auth } from "@/policies";
import { printColumns } from "./columns";
import { asOperator, parseArguments, withSite } from "./run";

const NAMES = { name: "NAME", url: "URL" };

export function registerList(program: Command): void {
  const list = program.command("list").description("subscribe to block lists");
  withSite(list.command("add <name> <url>"))
    .description("subscribe to a list, and fetch it")
    .option("--every <duration>", "how often it is fetched", "6h")
    .option("--format <format>", "as for import; found from the content unless given")
    .option("--columns <columns>", "as for import")
    .action(async (name: string, url: string, options: object) => {
      const input = parseArguments(addListInput, { ...options, name, url }, NAMES);
      await asOperator(async (auth) => {
        await addList(auth, input);
        console.log(
          `Subscribed to ${input.name}. A running server fetches it every ${formatDuration(input.every!)}.`,
        );
        await sync(auth, input);
      });
    });

  withSite(list.command("sync [name]"))
    .description("fetch a list now, or all of the site's")
    .option("--force", "fetch all of it, and take it even if it shrank by more than half")
    .action(async (name: string | undefined, options: object) => {
      const input = parseArguments(syncInput.partial({ name: true }), { ...options, name }, NAMES);
      await asOperator(async (auth) => {
        const lists = input.name === undefined ? await listsOf(auth, input) : [{ name: input.name }];
        if (lists.length === 0) console.log(`The site ${input.site} subscribes to no list.`);
        for (const { name } of lists) await sync(auth, { ...input, name });
      });
    });

  withSite(list.command("show"))
    .description("show the site's lists, and how their last fetch went")
    .action(async (options: object) => {
      const lists = await asOperator((auth) => listsOf(auth, parseArguments(siteInput, options)));
      const rows = lists.map((one) => [
        ...[one.name, one.source, formatDuration(one.everySeconds * 1000), String(one.entries)],
        ...[one.syncedAt?.toISOString() ?? "never", one.lastError ?? ""],
      ]);
      printColumns([["NAME", "SOURCE", "EVERY", "ENTRIES", "FETCHED", "PROBLEM"], ...rows]);
    });

  withSite(list.command("remove <name>"))
    .description("end a subscription, and lift its blocks")
    .action(async (name: string, options: object) => {
      const input = parseArguments(byListName, { ...options, name }, NAMES);
      await asOperator((auth) => removeList(auth, input));
      console.log(`The list ${input.name} is removed, and its blocks are lifted.`);
    });
}

/** One list that fails does not keep the others from being fetched. */
async function sync(auth: Auth, input: Parameters<typeof syncList>[1]): Promise<void> {
  try {
    console.log(`${input.name}: ${describeSync(await syncList(auth, input))}`);
  } catch (error) {
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
