// Serves made-up data from DOORWARD_DATA_DIR, which must be empty. Its arguments are those of `doorward start`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { writeMmdb } from "@/tests/support/mmdb";
import { installDemo } from "./install";
import { Traffic } from "./traffic";
import { PLACES } from "./world";

const folder = resolve(process.env.DOORWARD_DATA_DIR!);
mkdirSync(folder, { recursive: true, mode: 0o700 });
process.env.DOORWARD_GEOIP_DB = join(folder, "made-up.mmdb");
writeMmdb(process.env.DOORWARD_GEOIP_DB, PLACES);
// The made-up proxies and visitors all call from this machine.
process.env.DOORWARD_TRUSTED_PROXIES = "127.0.0.1,::1";
// A busy laptop must not be taken for an outage.
process.env.DOORWARD_DEADLINE = "15s";
process.env.DOORWARD_LOG_LEVEL = "warn";
const installed = await installDemo();

// In the data folder, where it finds no doorward.config.mjs of a real installation.
const server = spawn(process.execPath, [resolve("bin/doorward.mjs"), "start", ...process.argv.slice(2)], {
  cwd: folder,
  env: { ...process.env, DOORWARD_DATA_DIR: folder },
  stdio: ["ignore", "pipe", "inherit"],
});
const stopping = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  process.on(signal, () => {
    stopping.abort();
    server.kill(signal);
  });
}

async function play(url: string): Promise<void> {
  const traffic = new Traffic(url, installed);
  await traffic.begin().catch((error: unknown) => console.error("demo:", error));
  console.log(
    `The demo is at ${url}/overview. All its data is made up, and keeps moving.\n` +
      `Sign in as admin@example.com, moderator@example.com or viewer@example.com\nwith the password ${installed.password}`,
  );
  await traffic.goOn(stopping.signal);
}

createInterface(server.stdout).on("line", (line) => {
  console.log(line);
  const url = /ready at (\S+)/.exec(line)?.[1];
  if (url) void play(url);
});
const [code] = (await once(server, "exit")) as [number | null];
process.exit(code ?? 1);
