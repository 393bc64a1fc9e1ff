import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { z } from "zod";
import * as field from "@/lib/config/fields";
import { readSettings } from "@/lib/config/settings";
import { issueSetupLink } from "@/lib/identity/users/first-admin";
import { requireSoundDatabase } from "@/lib/server/maintenance";
import { openCore } from "@/lib/server/open-core";
import { parseArguments } from "./run";

/** Past the drain's own limit. A database that hangs must not keep the process from ending. */
const STOP_MS = 12_000;

const startInput = z.object({ port: field.integer(0, 65_535), host: field.requiredText(253) });

export function registerStart(program: Command, { dev }: { dev: boolean }): void {
  program
    .command("start")
    .description("serve the dashboard, the API and the gate")
    .option("--port <port>", "the port; 0 picks a free one", "3000")
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .action(async (options: object) => {
      const input = parseArguments(startInput, options);
      await requireSoundDatabase(readSettings(process.env));
      const closeCore = await openCore();
      const { startServer } = await import("@/lib/server/start-server");
      const server = await startServer({ ...input, dev });
      const stopped = new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));

      const link = await issueSetupLink();
      if (link)
        console.log(`There is no user yet. Create the first admin with this one-time link:\n  ${link}`);
      console.log(`Doorward is ready at ${server.url}`);

      await stopped;
      await Promise.race([server.close().then(closeCore), sleep(dev ? 500 : STOP_MS)]);
    });
}
