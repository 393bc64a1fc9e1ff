import type { Command } from "commander";
import { createSite, createSiteInput } from "@/lib/spam/sites/create-site";
import { asOperator, parseArguments } from "./run";

export function registerSite(program: Command): void {
  program
    .command("site")
    .description("manage sites")
    .command("create <slug>")
    .description("create a site, with the watch default")
    .option("--name <name>", "what the dashboard calls it (default: the slug)")
    .action(async (slug: string, options: object) => {
      const input = parseArguments(createSiteInput, { ...options, slug }, { slug: "SLUG" });
      const site = await asOperator((auth) => createSite(auth, input));
      console.log(`Created the site ${site.id}.`);
    });
}
