import type { Command } from "commander";
import { readSettings } from "@/lib/config/settings";
import { copyDatabase } from "@/lib/server/maintenance";

export function registerCopy(program: Command): void {
  program
    .command("copy")
    .description("copy the SQLite database in DOORWARD_DATA_DIR to the empty one at DOORWARD_DATABASE_URL")
    .action(async () => {
      let total = 0;
      await copyDatabase(readSettings(process.env), (table, rows) => {
        total += rows;
        console.error(`${table}: ${rows}`);
      });
      console.log(`Copied ${total} rows to PostgreSQL. Start Doorward with DOORWARD_DATABASE_URL set.`);
    });
}
