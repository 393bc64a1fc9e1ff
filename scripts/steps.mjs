// Runs before anything is installed, so it imports only from Node.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMPS = "node_modules/.cache/doorward";

/**
 * @param {string} path
 * @returns {string[]}
 */
export function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/**
 * Runs `work` unless its output is there and its inputs are as they were when it last ran.
 * @param {string} name
 * @param {{ inputs: string[], output: string }} files
 * @param {() => unknown} work
 * @returns {Promise<void>}
 */
export async function step(name, { inputs, output }, work) {
  const hash = createHash("sha256").update(process.versions.modules);
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(STAMPS, name.replaceAll(" ", "-"));
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  console.error(`doorward: ${name}…`);
  rmSync(stamp, { force: true });
  try {
    await work();
  } catch (error) {
    // A command that failed has printed its own cause.
    if (!(error instanceof Error && "status" in error)) throw error;
    console.error(`doorward: could not ${name}.`);
    process.exit(1);
  }
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}

/**
 * Progress goes to stderr, since `npm pack --json` and the server both have a use for stdout.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {void}
 */
export function run(command, args, env = {}) {
  execFileSync(command, args, { stdio: ["ignore", 2, 2], env: { ...process.env, ...env } });
}
