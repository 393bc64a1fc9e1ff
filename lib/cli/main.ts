import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packagePath } from "@/lib/runtime/package-root";
import { isInputError, messageOf } from "@/lib/errors";

/** Loading the other commands would take as long as reading 50,000 lines, so these two are loaded alone. */
async function commandsFor(
  name: string | undefined,
): Promise<(program: Command, options: { dev: boolean }) => void> {
  if (name === "parse") return (await import("./parse")).registerParse;
  if (name === "follow") return (await import("./follow")).registerFollow;
  return (await import("./commands")).registerCommands;
}

export async function createProgram(name?: string, { dev = false } = {}): Promise<Command> {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string };
  const program = new Command("doorward").description("Decides who gets in.").version(version);
  (await commandsFor(name))(program, { dev });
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
    const program = await createProgram(args[0], options);
    await program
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
