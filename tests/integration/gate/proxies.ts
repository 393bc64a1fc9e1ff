// Runs the configurations of docs/reverse-proxies.md, changed only to stay on loopback and in a scratch folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join, resolve } from "node:path";
import { send } from "../../support/http";
import { eventually, findProgram, freePort, scratchFolder, stopProcess } from "../../support/processes";

const PAGE = readFileSync(resolve(import.meta.dirname, "../../../docs/reverse-proxies.md"), "utf8");

export interface Backends {
  doorwardPort: number;
  sitePort: number;
  key: string;
  /** Takes the configuration from the manual of this release. */
  release?: string;
  /** The site's configuration as the Connect page gave it, in place of the manual's. */
  pasted?: string;
}

/** The code blocks from a heading on. */
export function blocksUnder(heading: string) {
  const start = PAGE.indexOf(`# ${heading}\n`);
  if (start < 0) throw new Error(`The page has no heading "${heading}".`);
  return [...PAGE.slice(start).matchAll(/^```\w+\n(.*?)^```/gms)].map((match) => match[1]!);
}

function siteConfig(heading: string, { release, pasted }: Backends) {
  if (pasted) return pasted;
  if (!release) return blocksUnder(heading)[0]!;
  return readFileSync(
    resolve(import.meta.dirname, `../../fixtures/proxies/${release}/${heading.toLowerCase()}.txt`),
    "utf8",
  );
}

export function swap(text: string, from: string, to: string) {
  if (!text.includes(from)) throw new Error(`The configuration no longer has "${from}".`);
  return text.replaceAll(from, () => to);
}

function pointedAt(config: string, { doorwardPort, sitePort }: Backends) {
  const ports: Record<string, number> = { 3000: doorwardPort, 8080: sitePort };
  return config.replace(/127\.0\.0\.1:(3000|8080)\b/g, (_, port) => `127.0.0.1:${ports[port]}`);
}

export async function startNginx(backends: Backends, edit = (site: string) => site) {
  const folder = scratchFolder();
  const ports = [await freePort(), await freePort()];
  const servers = [
    edit(siteConfig("nginx", backends)).replaceAll("YOUR_KEY", backends.key),
    blocksUnder("The dashboard behind nginx")[0]!,
  ].map((config, at) => swap(pointedAt(config, backends), "listen 80;", `listen 127.0.0.1:${ports[at]};`));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${join(folder, kind)};`,
  );
  const file = join(folder, "nginx.conf");
  writeFileSync(
    file,
    `daemon off; master_process off; pid ${join(folder, "pid")}; error_log stderr; events {}
     http { access_log off; root ${folder}; ${temporary.join(" ")}\n${servers.join("\n")} }`,
  );
  return run("nginx", ["-e", "stderr", "-p", folder, "-c", file], folder, ports);
}

export async function startCaddy(backends: Backends) {
  const folder = scratchFolder();
  const ports = [await freePort(), await freePort()];
  const file = join(folder, "Caddyfile");
  const config = [
    `{\nadmin off\nauto_https off\ndefault_bind 127.0.0.1\nstorage file_system ${join(folder, "storage")}\n}`,
    swap(siteConfig("Caddy", backends), "example.com {", `http://127.0.0.1:${ports[0]} {`),
    swap(
      blocksUnder("The dashboard behind Caddy")[0]!,
      "doorward.example.com {",
      `http://127.0.0.1:${ports[1]} {`,
    ),
  ];
  writeFileSync(file, pointedAt(config.join("\n"), backends));
  const env = { DOORWARD_KEY: backends.key, HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  return run("caddy", ["run", "--adapter", "caddyfile", "--config", file], folder, ports, env);
}

export async function startTraefik(backends: Backends) {
  const folder = scratchFolder();
  const ports = [await freePort(), await freePort()];
  const configs = [
    swap(
      siteConfig("Traefik", backends).replaceAll("YOUR_KEY", backends.key),
      "`example.com`",
      "`127.0.0.1`",
    ),
    swap(blocksUnder("The dashboard behind Traefik")[0]!, "`doorward.example.com`", "`127.0.0.1`"),
  ];
  // Both have one host name here, so each router is tied to the port of its file.
  configs.forEach((config, at) => {
    const tied = swap(config, "      rule:", `      entryPoints: [port${at}]\n      rule:`);
    writeFileSync(join(folder, `dynamic${at}.yml`), pointedAt(tied, backends));
  });
  const args = [
    "--global.checkNewVersion=false",
    "--global.sendAnonymousUsage=false",
    `--providers.file.directory=${folder}`,
    ...ports.map((port, at) => `--entryPoints.port${at}.address=127.0.0.1:${port}`),
  ];
  // Traefik listens before it has read its routers, and answers 404 until then.
  async function routed(port: number) {
    if ((await send(`http://127.0.0.1:${port}`, "/")).status === 404) throw new Error("No router yet.");
  }
  return run("traefik", args, folder, ports, { HOME: folder, XDG_CONFIG_HOME: folder }, routed);
}

async function run(
  program: string,
  args: string[],
  folder: string,
  ports: number[],
  env = {},
  ready = reach,
) {
  const child = spawn(findProgram(program)!, args, { cwd: folder, env: { ...process.env, ...env } });
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  async function stop() {
    await stopProcess(child, "SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  }
  try {
    for (const port of ports) await eventually(() => (child.exitCode === null ? ready(port) : undefined));
    if (child.exitCode !== null) throw new Error(`${program} ended: ${output}`);
  } catch (error) {
    await stop();
    throw error;
  }
  const [site, dashboard] = ports.map((port) => `http://127.0.0.1:${port}`);
  return { site: site!, dashboard: dashboard!, stop };
}

async function reach(port: number) {
  const socket = connect(port, "127.0.0.1");
  await once(socket, "connect");
  socket.destroy();
}
