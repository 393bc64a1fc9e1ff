import { text } from "node:stream/consumers";
import type { Command } from "commander";
import { addWebhook, addWebhookInput } from "@/lib/notify/webhooks/add-webhook";
import { changeWebhook, changeWebhookInput } from "@/lib/notify/webhooks/change-webhook";
import { EVENT_TYPES } from "@/lib/notify/webhooks/events";
import { byWebhookId, listDeliveries, listWebhooks, showWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { removeWebhook } from "@/lib/notify/webhooks/remove-webhook";
import { testWebhook } from "@/lib/notify/webhooks/test-webhook";
import { presentPage } from "@/lib/server/resources/pages";
import { presentDelivery, presentWebhook } from "@/lib/server/resources/webhooks";
import { callersSite, siteInput } from "@/lib/sites/list-sites";
import { printColumns } from "./columns";
import { type JsonFlag, printJsonList, printRemoved, printResult, withJson } from "./json";
import { asOperator, parseArguments, withSite } from "./run";

const parseId = (id: string): { id: number } => parseArguments(byWebhookId, { id }, { id: "ID" });

type Flags = JsonFlag & { url?: string; events?: string };

async function read(flags: Flags): Promise<object> {
  return {
    ...flags,
    ...(flags.url === "-" && { url: await text(process.stdin) }),
    ...(flags.events !== undefined && { events: flags.events.split(/[\s,]+/).filter(Boolean) }),
  };
}

export function registerWebhook(program: Command): void {
  const webhook = program.command("webhook").description("tell a chat or a program of reports and appeals");
  withJson(withSite(webhook.command("add <url>")))
    .description("add a webhook; - reads its URL from standard input")
    .option(
      "--format <format>",
      "standard, slack or discord (default: standard, unless the URL is Slack's or Discord's)",
    )
    .option("--events <list>", `some of ${EVENT_TYPES.join()} (default: all)`)
    .option("--name <text>", "shown in place of the URL")
    .action(async (url: string, options: Flags) => {
      const input = parseArguments(addWebhookInput, await read({ ...options, url }), { url: "URL" });
      await asOperator(async (auth) => {
        const { id, format, secret } = await addWebhook(auth, input);
        const added = `Added webhook ${id} (${format}) on ${input.site}.`;
        const told = secret ? `${added}\nIts signing secret, shown this once:\n${secret}` : added;
        printResult(options, { ...presentWebhook(await showWebhook(auth, { id })), secret }, told);
      });
    });

  withJson(webhook.command("change <id>"))
    .description("change some of a webhook's settings")
    .option("--url <url>", "where it posts; - reads the URL from standard input")
    .option("--events <list>", `some of ${EVENT_TYPES.join()}`)
    .option("--name <text>", "shown in place of the URL")
    .action(async (id: string, options: Flags) => {
      const input = parseArguments(changeWebhookInput, { ...(await read(options)), id }, { id: "ID" });
      const changed = await asOperator((auth) => changeWebhook(auth, input));
      printResult(options, presentWebhook(changed), `Changed webhook ${changed.id}.`);
    });

  withJson(withSite(webhook.command("list")))
    .description("list the site's webhooks")
    .action(async (options: JsonFlag) => {
      const input = parseArguments(siteInput, options);
      const webhooks = await asOperator((auth) => listWebhooks(auth, callersSite(auth, input)));
      if (options.json) return printJsonList(webhooks.map(presentWebhook));
      const rows = webhooks.map((one) =>
        [one.id, one.name, one.format, one.events, one.waiting, one.lastError ?? ""].map(String),
      );
      printColumns([["ID", "NAME", "FORMAT", "EVENTS", "WAITING", "PROBLEM"], ...rows]);
    });

  webhook
    .command("test <id>")
    .description("send a test, and say how it went")
    .action(async (id: string) => {
      await asOperator((auth) => testWebhook(auth, parseId(id)));
      console.log("The test arrived.");
    });

  withJson(webhook.command("log <id>"))
    .description("show a webhook's last 50 deliveries")
    .action(async (id: string, { json }: JsonFlag) => {
      const page = await asOperator((auth) => listDeliveries(auth, parseId(id)));
      if (json) return console.log(JSON.stringify(presentPage(page, presentDelivery)));
      const rows = page.data.map((one) =>
        [one.createdAt.toISOString(), one.type, one.events, one.outcome, one.detail].map(String),
      );
      printColumns([["TIME", "TYPE", "EVENTS", "OUTCOME", "DETAIL"], ...rows]);
    });

  withJson(webhook.command("remove <id>"))
    .description("remove a webhook, with what waits for it")
    .action(async (id: string, options: JsonFlag) => {
      await asOperator((auth) => removeWebhook(auth, parseId(id)));
      printRemoved(options, `Webhook ${id} is removed.`);
    });
}
