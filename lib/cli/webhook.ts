import { text } from "node:stream/consumers";
import type { Command } from "commander";
import { addWebhook, addWebhookInput } from "@/lib/notify/webhooks/add-webhook";
import { EVENT_TYPES } from "@/lib/notify/webhooks/events";
import { byWebhookId, listDeliveries, listWebhooks } from "@/lib/notify/webhooks/find-webhooks";
import { removeWebhook } from "@/lib/notify/webhooks/remove-webhook";
import { testWebhook } from "@/lib/notify/webhooks/test-webhook";
import { callersSite, siteInput } from "@/lib/sites/list-sites";
import { printColumns } from "./columns";
import { asOperator, parseArguments, withSite } from "./run";

const parseId = (id: string): { id: number } => parseArguments(byWebhookId, { id }, { id: "ID" });

export function registerWebhook(program: Command): void {
  const webhook = program.command("webhook").description("tell a chat or a program of reports and appeals");
  withSite(webhook.command("add <url>"))
    .description("add a webhook; - reads its URL from standard input")
    .option(
      "--format <format>",
      "standard, slack or discord (default: standard, unless the URL is Slack's or Discord's)",
    )
    .option("--events <list>", `some of ${EVENT_TYPES.join()} (default: all)`)
    .option("--name <text>", "shown in place of the URL")
    .action(async (given: string, options: { events?: string }) => {
      const url = given === "-" ? await text(process.stdin) : given;
      const events = options.events?.split(/[\s,]+/).filter(Boolean);
      const input = parseArguments(addWebhookInput, { ...options, url, events }, { url: "URL" });
      const { id, format, secret } = await asOperator((auth) => addWebhook(auth, input));
      console.log(`Added webhook ${id} (${format}) on ${input.site}.`);
      if (secret) console.log(`Its signing secret, shown this once:\n${secret}`);
    });

  withSite(webhook.command("list"))
    .description("list the site's webhooks")
    .action(async (options: object) => {
      const input = parseArguments(siteInput, options);
      const webhooks = await asOperator((auth) => listWebhooks(auth, callersSite(auth, input)));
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

  webhook
    .command("log <id>")
    .description("show a webhook's last 50 deliveries")
    .action(async (id: string) => {
      const { data: deliveries } = await asOperator((auth) => listDeliveries(auth, parseId(id)));
      const rows = deliveries.map((one) =>
        [one.createdAt.toISOString(), one.type, one.events, one.outcome, one.detail].map(String),
      );
      printColumns([["TIME", "TYPE", "EVENTS", "OUTCOME", "DETAIL"], ...rows]);
    });

  webhook
    .command("remove <id>")
    .description("remove a webhook, with what waits for it")
    .action(async (id: string) => {
      await asOperator((auth) => removeWebhook(auth, parseId(id)));
      console.log(`Webhook ${id} is removed.`);
    });
}
