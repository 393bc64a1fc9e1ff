import { type Command, Option } from "commander";
import { effectiveInput, exportBlocks } from "@/lib/lists/exports/export-blocks";
import { exportInput, exportReports } from "@/lib/lists/exports/export-reports";
import { print } from "./print";
import { asOperator, parseArguments, withSite } from "./run";

export function registerExport(program: Command): void {
  withSite(program.command("export"))
    .description("write reports to standard output")
    .requiredOption("--format <format>", "csv, json, plain or nginx")
    .option("--status <status>", "active, cleared, expired or all", "active")
    .addOption(
      new Option("--effective", "write who is blocked, with allow rules cut out").conflicts("status"),
    )
    .action(async (options: { effective?: true }) => {
      if (options.effective) {
        const input = parseArguments(effectiveInput, options);
        return asOperator(async (auth) => print(await exportBlocks(auth, input)));
      }
      const input = parseArguments(exportInput, options);
      await asOperator(async (auth) => print((await exportReports(auth, input)).text));
    });
}
