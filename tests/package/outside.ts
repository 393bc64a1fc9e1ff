// Folders and commands that have nothing of the checkout within reach.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync } from "node:fs";
import { delimiter, join, relative, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");

export const tarball = () => process.env.TEST_TARBALL!;
export const kitTarball = () => process.env.TEST_KIT_TARBALL!;

/** It goes with the rest of the run's scratch folder. */
export const emptyFolder = () => mkdtempSync(join(process.env.TEST_SCRATCH!, "folder-"));

export const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();

/** What `npm run` and the test runner have added. Settings such as a registry stay. */
const OURS =
  /^(DOORWARD_|NODE_(ENV|OPTIONS|PATH)$|FORCE_COLOR$|INIT_CWD$|npm_(?!config_)|npm_config_(local_prefix|omit_lock|allow_scripts))/;

function environment(more: Record<string, string>) {
  const inherited = Object.entries(process.env).filter(([name]) => !OURS.test(name));
  const path = process.env.PATH!.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  const quiet = { NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1", npm_config_audit: "false" };
  const all = { ...Object.fromEntries(inherited), PATH: path.join(delimiter), ...quiet, ...more };
  return all as unknown as NodeJS.ProcessEnv;
}

/** Runs a command that must succeed, and gives what it printed. */
export function run(cwd: string, command: string, args: string[], { input = "", env = {} } = {}) {
  return new Promise<string>((done, fail) => {
    execFile(command, args, { cwd, env: environment(env), maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error
        ? fail(new Error(`${command} ${args.join(" ")} failed:\n${stdout}\n${stderr}`))
        : done(stdout.trim()),
    )
      .stdin!.on("error", () => undefined)
      .end(input);
  });
}

/** Runs an installed command. `--no` keeps npx from fetching a missing one. */
export const npx = (cwd: string, line: string, options?: Parameters<typeof run>[3]) =>
  run(cwd, "npx", ["--no", "--", ...line.split(" ")], options);

/** Starts an installed server, and waits for the line in which `ready` finds its URL. */
export async function serve(cwd: string, line: string, ready: RegExp, env = {}) {
  // In a group of its own, since npx passes no signal on through its shell.
  const child = spawn("npx", ["--no", "--", ...line.split(" ")], {
    cwd,
    env: environment(env),
    detached: true,
  });
  const closed = once(child, "close");
  let output = "";
  const url = await new Promise<string>((found, fail) => {
    child.stderr.on("data", (chunk) => (output += chunk));
    child.stdout.on("data", (chunk) => {
      const match = ready.exec((output += chunk));
      if (match) found(match[1]!);
    });
    void closed.then(() => fail(new Error(`${line} ended: ${output}`)));
  });
  async function stop() {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, "SIGTERM");
    await closed;
  }
  return { url, stop, output: () => output };
}

export type Server = Awaited<ReturnType<typeof serve>>;

export const serveDoorward = (cwd: string) =>
  serve(cwd, "doorward start --port 0", /ready at (\S+)/, { DOORWARD_DEADLINE: "30s" });
