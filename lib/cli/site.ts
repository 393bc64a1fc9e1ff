import type { Command } from "commander";
import { presentSite } from "@/lib/server/resources/sites";
import { createSite, createSiteInput } from "@/lib/sites/create-site";
import { listSites } from "@/lib/sites/list-sites";
import { changeSite, changeSiteInput } from "@/lib/sites/update-site";
import { removeSite, removeSiteInput } from "@/lib/spam/remove-site";
import { printColumns } from "./columns";
import { type JsonFlag, printJsonList, printRemoved, printResult, withJson } from "./json";
import { asOperator, parseArguments } from "./run";

const ABUSER_URL = "the page of an abuser in your application, with {id} for the id";

export function registerSite(program: Command): void {
  const site = program.command("site").description("manage sites");
  withJson(site.command("create <slug>"))
    .description("create a site, with the watch default")
    .option("--name <name>", "what the dashboard calls it (default: the slug)")
    .option("--abuser-url <url>", ABUSER_URL)
    .action(async (slug: string, options: JsonFlag) => {
      const input = parseArguments(createSiteInput, { ...options, slug }, { slug: "SLUG" });
      const made = await asOperator((auth) => createSite(auth, input));
      printResult(options, presentSite(made), `Created the site ${made.id}.`);
    });

  withJson(site.command("list"))
    .description("list the sites")
    .action(async ({ json }: JsonFlag) => {
      const sites = await asOperator(listSites);
      if (json) return printJsonList(sites.map(presentSite));
      printColumns([["SLUG", "NAME"], ...sites.map(({ id, name }) => [id, name])]);
    });

  withJson(site.command("change <slug>"))
    .description("change some of a site's settings")
    .option("--name <name>", "what the dashboard calls it")
    .option("--abuser-url <url>", `${ABUSER_URL}; "" removes it`)
    .action(async (slug: string, options: JsonFlag) => {
      const input = parseArguments(changeSiteInput, { ...options, site: slug }, { site: "SLUG" });
      const changed = await asOperator((auth) => changeSite(auth, input));
      printResult(options, presentSite(changed), `Changed the site ${changed.id}.`);
    });

  withJson(site.command("remove <slug>"))
    .description("delete a site for good")
    .option("--force", "delete its reports, keys, roles and settings with it")
    .action(async (slug: string, options: JsonFlag) => {
      const input = parseArguments(removeSiteInput, { ...options, site: slug }, { site: "SLUG" });
      await asOperator((auth) => removeSite(auth, input));
      printRemoved(options, `The site ${input.site} is removed.`);
    });
}
