import type { Command } from "commander";

export function registerDoctor(program: Command): void {
  program
    .command("doctor")
    .description("check the settings, the database, Redis, mail, OIDC and the proxies")
    .action(async () => {
      const { examine } = await import("@/lib/server/doctor/examine");
      for await (const { check, status, message } of examine(process.env)) {
        console.log(`${status.padEnd(4)}  ${check.padEnd(8)}  ${message.replace(/\s+/g, " ").trim()}`);
        if (status === "fail") process.exitCode = 1;
      }
    });
}
