import type { Command } from "commander";
import { exportInput, exportReports } from "@/lib/lists/exports/export-reports";
import { print } from "./print";
import { asOperator, parseArguments, withSite } from "./run";

export function registerExport(program: Command): void {
  withSite(program.command("export"))
    .description("write reports to standard output")
    .requiredOption("--format <format>", "csv, json, plain or nginx")
    .option("--status <status>", "active, cleared, expired or all", "active")
    .action(async (options: object) => {
      const input = parseArguments(exportInput, options);
      await asOperator(async (auth) => print((await exportReports(auth, input)).text));
    });
}
