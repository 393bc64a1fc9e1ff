// Machines for the firewall's tests. Each is a network namespace, so this machine's own tables are never touched.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { findProgram } from "./processes";

const [IP, NFT] = ["ip", "nft"].map((name) => findProgram(name)) as [string, string];
const BIN = join(import.meta.dirname, "../../bin/doorward.mjs");
const INHERITED = { PATH: `${process.env.PATH}:/usr/sbin` };

const uniqueName = () => `doorward-test-${randomBytes(6).toString("hex")}`;

export function hasNamespaces() {
  const name = uniqueName();
  if (!IP || !NFT || spawnSync(IP, ["netns", "add", name]).status !== 0) return false;
  const { status } = spawnSync(IP, ["netns", "exec", name, NFT, "add table inet probe"]);
  spawnSync(IP, ["netns", "delete", name]);
  return status === 0;
}

type Target = { host: string; port: number; localAddress?: string };

export class Machine {
  static readonly #all = new Set<Machine>();
  readonly name = uniqueName();
  readonly #children: ChildProcess[] = [];
  readonly #sockets: (Server | Socket)[] = [];
  readonly #waiting = new Map<number, (error?: string, handle?: unknown) => void>();
  #opener: ChildProcess | undefined;
  #links = 0;

  static removeAll(this: void) {
    for (const machine of Machine.#all) machine.remove();
  }

  static {
    process.once("exit", Machine.removeAll);
  }

  constructor() {
    execFileSync(IP, ["netns", "add", this.name]);
    Machine.#all.add(this);
    this.ip("link set lo up");
    // A new IPv6 address would be of no use for a second or two.
    this.set("ipv6/conf/default/accept_dad", "0");
  }

  ip(...commands: string[]) {
    execFileSync(IP, ["-n", this.name, "-batch", "-"], { input: commands.join("\n") });
  }

  set(setting: string, value: string) {
    this.exec("tee", [`/proc/sys/net/${setting}`], value);
  }

  nft(command: string) {
    return this.exec(NFT, [command]);
  }

  exec(program: string, args: string[], input = "") {
    const options = { input, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 } as const;
    return execFileSync(IP, ["netns", "exec", this.name, program, ...args], options);
  }

  /** A cable to another machine, with the addresses of this end and of that one. */
  link(other: Machine, here: string[], there: string[]) {
    const [near, far] = [`eth${this.#links++}`, `eth${other.#links++}`];
    const up = (end: string, addresses: string[]) => [
      ...addresses.map((address) => `address add ${address} dev ${end}`),
      `link set ${end} up`,
    ];
    this.ip(`link add ${near} type veth peer name ${far} netns ${other.name}`, ...up(near, here));
    other.ip(...up(far, there));
  }

  start(program: string, args: string[], env = {}) {
    const child = spawn(IP, ["netns", "exec", this.name, program, ...args], {
      env: { ...INHERITED, ...env } as unknown as NodeJS.ProcessEnv,
    });
    this.#children.push(child);
    const said = { stdout: "", stderr: "" };
    child.stdout.on("data", (chunk) => (said.stdout += chunk));
    child.stderr.on("data", (chunk) => (said.stderr += chunk));
    const ended = once(child, "close").then(() => ({ code: child.exitCode, ...said }));
    return { child, ended, output: () => said.stdout + said.stderr };
  }

  /** The built command line. `through` is a command that runs it, such as setpriv. */
  doorward(args: string[], env = {}, through: string[] = []) {
    const [program, ...rest] = [...through, process.execPath, BIN, ...args];
    return this.start(program!, rest, env);
  }

  async listen(port: number, onConnection: (socket: Socket) => void) {
    const server = (await this.#open({ listen: port })) as Server;
    return server.on("connection", (socket) => onConnection(this.#keep(socket)));
  }

  /** Makes a server of the test's own, on the real loopback, answer on a port of this machine. */
  serve(port: number, url: string) {
    return this.listen(port, (near) => {
      const far = this.#keep(connect(Number(new URL(url).port), "127.0.0.1").setNoDelay());
      near.setNoDelay().pipe(far).pipe(near);
      near.on("close", () => far.destroy());
      far.on("error", () => near.destroy());
    });
  }

  /** Undefined if there is no answer in time, as when packets are dropped. A refusal throws. */
  connect(to: Target, withinMs = 10_000) {
    return this.#open({ to, withinMs }) as Promise<Socket | undefined>;
  }

  remove() {
    if (!Machine.#all.delete(this)) return;
    for (const child of this.#children) child.kill("SIGKILL");
    for (const one of this.#sockets) void ("destroy" in one ? one.destroy() : one.close());
    execFileSync(IP, ["netns", "delete", this.name]);
  }

  #keep<T extends Server | Socket>(one: T) {
    this.#sockets.push(one);
    (one as Socket).on("error", () => undefined);
    return one;
  }

  #open(request: object) {
    if (!this.#opener) {
      const args = [
        "netns",
        "exec",
        this.name,
        process.execPath,
        join(import.meta.dirname, "namespace-sockets.mjs"),
      ];
      this.#opener = spawn(IP, args, { stdio: ["ignore", "ignore", "inherit", "ipc"] });
      this.#opener.on("message", ({ id, error }: { id: number; error?: string }, handle) =>
        this.#waiting.get(id)!(error, handle),
      );
      this.#children.push(this.#opener);
    }
    return new Promise((resolve, reject) => {
      const id = this.#waiting.size;
      this.#waiting.set(id, (error, handle) =>
        error ? reject(new Error(error)) : resolve(handle && this.#keep(handle as Socket)),
      );
      this.#opener!.send({ id, ...request });
    });
  }
}
