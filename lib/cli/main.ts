import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packagePath } from "@/lib/config/package-root";
import { messageOf } from "@/lib/errors";
import { registerAllow } from "./allow";
import { registerBackup } from "./backup";
import { registerBlock } from "./block";
import { registerCopy } from "./copy";
import { registerDoctor } from "./doctor";
import { registerExport } from "./export";
import { registerGenerate } from "./generate";
import { registerImport } from "./import";
import { registerKey } from "./key";
import { registerReplay } from "./replay";
import { registerSite } from "./site";
import { registerStart } from "./start";
import { registerUnblock } from "./unblock";
import { registerUser } from "./user";
import { registerWatch } from "./watch";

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
  registerAllow(program);
  registerImport(program);
  registerExport(program);
  registerReplay(program);
  registerGenerate(program);
  registerBackup(program);
  registerCopy(program);
  registerDoctor(program);
  return program;
}

/** Runs one command and ends the process, which a connection left open by the configuration would keep alive. */
export async function main(args: string[], options?: { dev: boolean }): Promise<never> {
  try {
    await createProgram(options).parseAsync(args, { from: "user" });
  } catch (error) {
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = 1;
  }
  // Output to a pipe may still be on its way.
  for (const stream of [process.stdout, process.stderr])
    await new Promise((resolve) => stream.write("", resolve));
  process.exit();
}
