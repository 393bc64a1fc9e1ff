import type { Command } from "commander";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { asOperator, parseArguments, withSite } from "./run";

export function registerBlock(program: Command): void {
  withSite(program.command("block <address>"))
    .description("block an address or a range")
    .option("--for <duration>", "such as 4h or 30d (default: until cleared)")
    .option("--reason <text>", "why, for the dashboard")
    .action(async (ip: string, options: { for?: string }) => {
      const values = { ...options, ip, duration: options.for };
      const input = parseArguments(blockInput, values, { ip: "ADDRESS", duration: "--for" });
      const report = await asOperator((auth) => blockAddress(auth, input));
      console.log(
        `Blocked ${report.ip} on ${report.site} until ${report.expiresAt ?? "cleared"} (report ${report.id}).`,
      );
    });
}
