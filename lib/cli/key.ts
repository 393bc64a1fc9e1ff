import type { Command } from "commander";
import { createKey, createKeyInput } from "@/lib/identity/keys/create-key";
import { byKeyId, listKeys, revokeKey } from "@/lib/identity/keys/manage-keys";
import { printColumns } from "./columns";
import { asOperator, parseArguments } from "./run";

const timeOf = (date: Date | null): string => date?.toISOString().replace(/\.\d+/, "") ?? "never";

export function registerKey(program: Command): void {
  const key = program.command("key").description("manage API keys");
  key
    .command("create <name>")
    .description("create an API key and print it, this once")
    .requiredOption("--role <role>", "client, or any other role")
    .option("--site <slug>", "let it act on this site only (default: everywhere)")
    .option("--expires-in <duration>", "such as 90d (default: never)")
    .action(async (name: string, options: object) => {
      const input = parseArguments(createKeyInput, { ...options, name }, { name: "NAME" });
      console.log(await asOperator((auth) => createKey(auth, input)));
    });

  key
    .command("list")
    .description("list the API keys")
    .action(async () => {
      const rows = (await asOperator(listKeys)).map((one) => [
        ...[one.id, one.prefix, one.name, one.roleName, one.siteId ?? "everywhere", one.status],
        ...[one.lastUsedAt, one.expiresAt].map(timeOf),
      ]);
      printColumns([["ID", "PREFIX", "NAME", "ROLE", "SITE", "STATUS", "LAST USED", "EXPIRES"], ...rows]);
    });

  key
    .command("revoke")
    .argument("<key>", "an id or a prefix from `key list`")
    .description("revoke an API key")
    .action(async (id: string) => {
      const input = parseArguments(byKeyId, { id }, { id: "KEY" });
      await asOperator((auth) => revokeKey(auth, input));
      console.log(`The key ${input.id} is revoked.`);
    });
}
