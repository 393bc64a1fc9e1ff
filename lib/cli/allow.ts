import type { Command } from "commander";
import { allowAddress, allowInput } from "@/lib/spam/allow/allow-rules";
import { asOperator, parseArguments, withSite } from "./run";

export function registerAllow(program: Command): void {
  withSite(program.command("allow <address>"))
    .description("let an address or a range in, whatever reports cover it")
    .option("--for <duration>", "such as 4h or 30d (default: until removed)")
    .option("--note <text>", "why, for the dashboard")
    .action(async (ip: string, options: { for?: string }) => {
      const input = parseArguments(
        allowInput,
        { ...options, ip, duration: options.for },
        { ip: "ADDRESS", duration: "--for" },
      );
      const rule = await asOperator((auth) => allowAddress(auth, input));
      console.log(
        `Allowed ${rule.ip} on ${rule.siteId} until ${rule.expiresAt?.toISOString() ?? "removed"}.`,
      );
    });
}
