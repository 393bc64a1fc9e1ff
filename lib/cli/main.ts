import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packagePath } from "@/lib/runtime/package-root";
import { isInputError, messageOf } from "@/lib/errors";
import { registerAllow } from "./allow";
import { registerAppeal } from "./appeal";
import { registerBackup } from "./backup";
import { registerBlock } from "./block";
import { registerCopy } from "./copy";
import { registerDoctor } from "./doctor";
import { registerExport } from "./export";
import { registerFirewall } from "./firewall";
import { registerFollow } from "./follow";
import { registerGenerate } from "./generate";
import { registerImport } from "./import";
import { registerKey } from "./key";
import { registerLetIn } from "./let-in";
import { registerList } from "./list";
import { registerParse } from "./parse";
import { registerReplay } from "./replay";
import { registerSite } from "./site";
import { registerStart } from "./start";
import { registerUnblock } from "./unblock";
import { registerUser } from "./user";
import { registerWatch } from "./watch";
import { registerWebhook } from "./webhook";
import { registerWhy } from "./why";

export function createProgram({ dev = false } = {}): Command {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string };
  const program = new Command("doorward").description("Decides who gets in.").version(version);
  registerStart(program, { dev });
  registerUser(program);
  registerKey(program);
  registerSite(program);
  registerWatch(program);
  registerBlock(program);
  registerUnblock(program);
  registerWhy(program);
  registerLetIn(program);
  registerAppeal(program);
  registerAllow(program);
  registerImport(program);
  registerExport(program);
  registerList(program);
  registerWebhook(program);
  registerParse(program);
  registerFollow(program);
  registerReplay(program);
  registerFirewall(program);
  registerGenerate(program);
  registerBackup(program);
  registerCopy(program);
  registerDoctor(program);
  return program;
}

/** An operation names a bad field as the API does. Here it may have been typed as a flag. */
function describe(error: unknown, command: Command | undefined): string {
  if (!isInputError(error)) return messageOf(error);
  const flag = command?.options.find((option) => option.attributeName() === error.field)?.long;
  return `${flag ?? error.field}: ${error.problem}`;
}

/** Runs one command and ends the process, which a connection left open by the configuration would keep alive. */
export async function main(args: string[], options?: { dev: boolean }): Promise<never> {
  let running: Command | undefined;
  try {
    await createProgram(options)
      .hook("preAction", (_program, command) => void (running = command))
      .parseAsync(args, { from: "user" });
  } catch (error) {
    console.error(`error: ${describe(error, running)}`);
    process.exitCode = 1;
  }
  // Output to a pipe may still be on its way.
  for (const stream of [process.stdout, process.stderr])
    await new Promise((resolve) => stream.write("", resolve));
  process.exit();
}
