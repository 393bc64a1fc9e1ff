import type { Command } from "commander";
import { readSettings } from "@/lib/config/settings";
import { backUp } from "@/lib/server/maintenance";

export function registerBackup(program: Command): void {
  program
    .command("backup <file>")
    .description("write a consistent copy of the SQLite database to a new file, also while serving")
    .action(async (file: string) => {
      const bytes = await backUp(readSettings(process.env), file);
      console.log(`Backed up to ${file} (${(bytes / 1e6).toFixed(1)} MB).`);
    });
}
