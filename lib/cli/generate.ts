import type { Command } from "commander";
import { generatePolicy } from "@/lib/kit/generator";

export function registerGenerate(program: Command): void {
  program
    .command("generate")
    .description("write starting code into the working folder")
    .command("policy <name>")
    .description("write a policy such as admin/post, its test, and the base policy if there is none")
    .action(async (name: string) => {
      const { created, kept } = await generatePolicy(name, { cwd: process.cwd() });
      for (const path of created) console.log(`Created ${path}`);
      for (const path of kept) console.error(`Kept ${path}, which already exists`);
    });
}
