import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import { parseInput } from "@/lib/config/fields";
import { InputError, messageOf } from "@/lib/errors";
import type { DoorwardConfig } from "@/lib/kit/config";

const FILE = "doorward.config.mjs";

const code = z.custom((value) => typeof value === "function", "must be a function");
const store = z
  .custom<Record<string, unknown> | null>()
  .refine(
    (value) => ["record", "drain", "forget"].every((method) => typeof value?.[method] === "function"),
    "must have the methods record, drain and forget",
  );

// Strict, because a misspelt `authorize` would leave the dashboard more open than its owner thinks.
const schema = z.strictObject({
  authorize: code.optional(),
  conditions: z.record(z.string(), code, "must be an object of functions, by name").optional(),
  attemptStore: store.optional(),
  blockedPage: code.optional(),
  renderError: code.optional(),
});

export async function loadConfig(folder: string): Promise<DoorwardConfig> {
  const file = resolve(folder, FILE);
  if (!existsSync(file)) return {};
  let config: unknown;
  try {
    config = ((await import(pathToFileURL(file).href)) as { default?: unknown }).default;
  } catch (error) {
    throw new InputError(FILE, messageOf(error));
  }
  if (typeof config !== "object" || config === null)
    throw new InputError(FILE, "must export an object as its default");
  parseInput(schema, config, (name) => (name === "input" ? FILE : `${FILE}: ${name}`));
  return config;
}
