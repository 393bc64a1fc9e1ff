import type { Command } from "commander";
import { createKey, createKeyInput } from "@/lib/identity/keys/create-key";
import { asOperator, parseArguments } from "./run";

export function registerKey(program: Command): void {
  program
    .command("key")
    .description("manage API keys")
    .command("create <name>")
    .description("create an API key and print it, this once")
    .requiredOption("--role <role>", "client, or any other role")
    .option("--site <slug>", "let it act on this site only (default: everywhere)")
    .option("--expires-in <duration>", "such as 90d (default: never)")
    .action(async (name: string, options: object) => {
      const input = parseArguments(createKeyInput, { ...options, name }, { name: "NAME" });
      console.log(await asOperator((auth) => createKey(auth, input)));
    });
}
