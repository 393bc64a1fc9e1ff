import type { Command } from "commander";
import type { z } from "zod";
import { parseInput } from "@/lib/config/fields";
import { openCore } from "@/lib/server/open-core";
import { type Auth, systemAuth } from "@/policies";

/** Parses a command's arguments and flags, naming a bad one as it is typed: `ADDRESS` or `--for`. */
export function parseArguments<T>(
  schema: z.ZodType<T>,
  values: object,
  names: Record<string, string> = {},
): T {
  const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
  return parseInput(schema, values, (key) => names[key] ?? flagOf(key));
}

/** Opens the database for one command. Whoever can run it can reach that database, so it may do everything. */
export async function asOperator<T>(work: (auth: Auth) => Promise<T>): Promise<T> {
  const close = await openCore();
  try {
    return await work(systemAuth("command line"));
  } finally {
    await close();
  }
}

export function withSite(command: Command): Command {
  return command.option("--site <slug>", "the site", "default");
}
