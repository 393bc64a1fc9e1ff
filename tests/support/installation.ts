import { execFile, spawn } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type RequestOptions, send } from "./http";
import { createDatabase } from "./postgres";
import { scratchFolder, stopProcess } from "./processes";

export const BIN = resolve(import.meta.dirname, "../../bin/doorward.mjs");

export const PASSWORD = "a made-up password";

/** The settings of an empty installation, on the database that this run of the tests is for. */
export async function emptySettings(folder: string): Promise<Record<string, string>> {
  const onPostgres = process.env.TEST_DATABASE === "postgresql";
  return {
    DOORWARD_DATA_DIR: join(folder, "data"),
    ...(onPostgres && { DOORWARD_DATABASE_URL: await createDatabase(process.env.TEST_POSTGRES_URL!) }),
  };
}

export type Installation = Awaited<ReturnType<typeof createInstallation>>;
export type Instance = Awaited<ReturnType<Installation["start"]>>;

/** A working folder and a database, used through the built command line as an operator would. */
export async function createInstallation({
  env = {},
  config = "",
}: { env?: Record<string, string>; config?: string } = {}) {
  const folder = scratchFolder();
  if (config) writeFileSync(join(folder, "doorward.config.mjs"), config);
  // A busy machine must not be taken for an outage. Tests of outages set a deadline of their own.
  const settings = { DOORWARD_DEADLINE: "30s", ...(await emptySettings(folder)), ...env };
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(DOORWARD_|NODE_ENV$|FORCE_COLOR$)/.test(name),
  );
  const options = (more = {}) => ({
    cwd: folder,
    env: { ...Object.fromEntries(inherited), ...settings, ...more } as unknown as NodeJS.ProcessEnv,
  });
  const running: (() => Promise<unknown>)[] = [];

  function run(args: string[], { input = "", env = {} } = {}) {
    return new Promise<{ code: number | null; stdout: string; stderr: string }>((done) => {
      const child = execFile(
        process.execPath,
        [BIN, ...args],
        { ...options(env), maxBuffer: 2 ** 28 },
        (_, stdout, stderr) => done({ code: child.exitCode, stdout, stderr }),
      );
      child.stdin!.on("error", () => undefined).end(input);
    });
  }

  /** Runs a command that must succeed, and gives what it printed. */
  async function cli(...args: string[]) {
    const { code, stdout, stderr } = await run(args, { input: PASSWORD });
    if (code !== 0) throw new Error(`doorward ${args.join(" ")} failed: ${stderr}`);
    // A server that is running reads a command's changes ten times a second.
    if (running.length > 0) await sleep(300);
    return stdout.trim();
  }

  async function start({ env = {}, port = 0 } = {}) {
    const child = spawn(process.execPath, [BIN, "start", "--port", String(port)], options(env));
    const stop = (signal?: NodeJS.Signals) => stopProcess(child, signal);
    running.push(() => stop("SIGKILL"));
    let output = "";
    const url = await new Promise<string>((ready, fail) => {
      child.stderr.on("data", (chunk) => (output += chunk));
      child.stdout.on("data", (chunk) => {
        const found = /ready at (\S+)/.exec((output += chunk));
        if (found) ready(found[1]!);
      });
      child.on("exit", () => fail(new Error(`The server ended: ${output}`)));
    });
    const request = (path: string, options?: RequestOptions) => send(url, path, options);
    /** The process that serves the dashboard at this moment, on Linux. */
    const dashboardPid = () =>
      Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8")) || undefined;
    return { url, child, dashboardPid, stop, request, output: () => output };
  }

  const onSite = (site?: string) => (site ? ["--site", site] : []);
  return {
    folder,
    settings,
    run,
    cli,
    start,
    createKey: (role: string, site?: string) =>
      cli("key", "create", `${role} key`, "--role", role, ...onSite(site)),
    createUser: (email: string, role: string, site?: string) =>
      cli("user", "create", email, "--role", role, ...onSite(site), "--password-stdin"),
    async remove() {
      await Promise.all(running.map((stop) => stop()));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
