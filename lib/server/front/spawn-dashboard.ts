import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import { pathToFileURL } from "node:url";
import { log } from "@/lib/runtime/log";
import { packagePath } from "@/lib/runtime/package-root";

/** How far the dashboard stands back when both want a processor. Much more would starve it on a busy machine. */
const NICER_BY = 8;

/** V8 and glibc would each keep tens of megabytes in reserve. */
const LEAN_FLAGS = ["--max-semi-space-size=2", "--optimize-for-size"];
const LEAN_ENV = { MALLOC_ARENA_MAX: "1", MALLOC_MMAP_THRESHOLD_: "65536" };

/** With this, Linux kills the child when the front dies. A frozen child could not notice that by itself. */
const WITH_PARENT = ["setpriv", "--pdeathsig", "KILL"];
let prefix: string[] | undefined;

function endsWithParent(): string[] {
  const [program, ...flags] = WITH_PARENT;
  return (prefix ??= spawnSync(program!, [...flags, "true"]).status === 0 ? WITH_PARENT : []);
}

function script(dev: boolean): string[] {
  if (!dev) return [packagePath("dist", "cli", "dashboard.js")];
  const loader = pathToFileURL(packagePath("node_modules", "tsx", "dist", "esm", "index.mjs")).href;
  return ["--import", loader, packagePath("lib", "server", "dashboard", "dashboard.ts")];
}

export function spawnDashboard(dev: boolean): ChildProcess {
  // A debugger's port is taken by the front.
  const flags = process.execArgv.filter((flag) => !flag.startsWith("--inspect"));
  const [program, ...args] = [
    ...endsWithParent(),
    process.execPath,
    ...(dev ? [] : LEAN_FLAGS),
    ...flags,
    ...script(dev),
  ];
  const child = spawn(program!, args, {
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    env: { ...LEAN_ENV, ...process.env },
    serialization: "advanced",
  });
  try {
    if (child.pid) setPriority(child.pid, Math.min(19, getPriority() + NICER_BY));
  } catch (error) {
    log().warn({ err: error }, "The dashboard's priority could not be lowered, so it may slow the gate");
  }
  return child;
}
