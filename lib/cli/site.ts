import type { Command } from "commander";
import { createSite, createSiteInput } from "@/lib/sites/create-site";
import { listSites } from "@/lib/sites/list-sites";
import { printColumns } from "./columns";
import { asOperator, parseArguments } from "./run";

export function registerSite(program: Command): void {
  const site = program.command("site").description("manage sites");
  site
    .command("create <slug>")
    .description("create a site, with the watch default")
    .option("--name <name>", "what the dashboard calls it (default: the slug)")
    .action(async (slug: string, options: object) => {
      const input = parseArguments(createSiteInput, { ...options, slug }, { slug: "SLUG" });
      const { id } = await asOperator((auth) => createSite(auth, input));
      console.log(`Created the site ${id}.`);
    });

  site
    .command("list")
    .description("list the sites")
    .action(async () =>
      printColumns([["SLUG", "NAME"], ...(await asOperator(listSites)).map(({ id, name }) => [id, name])]),
    );
}
