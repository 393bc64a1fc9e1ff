import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FILTERS, hasFail2ban } from "@/tests/support/fail2ban";
import { BIN } from "@/tests/support/installation";
import { installation, nthAddress, writeLines } from "./data";
import { alternate, figure, printRatio, type Row, type Side } from "./measure";

const LINES = 200_000;
/** A run of `parse` is so short that one busy moment decides it. Each run of `follow` adds to the database. */
const ROUNDS = { parse: 7, follow: 3 };
const PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const [, DAY, MONTH, YEAR] = new Date().toUTCString().split(" ");

/** Twenty lines a second up to now, from 20,000 addresses, as far as today goes back. */
function clock(n: number): string {
  const sinceMidnight = Date.now() % 86_400_000;
  return new Date(Math.max(0, sinceMidnight - (LINES - n) * 50)).toISOString().slice(11, 19);
}

/** Connections of four lines. Every other one guesses wrong. */
function sshdLine(n: number): string {
  const connection = n >> 2;
  const peer = `${nthAddress(connection % 20_000)} port ${1024 + (connection % 60_000)}`;
  const wrong = [
    `Failed password for root from ${peer} ssh2`,
    `Received disconnect from ${peer}:11: Bye Bye [preauth]`,
    `Disconnected from authenticating user root ${peer} [preauth]`,
  ];
  const right = [
    `Accepted publickey for ann from ${peer} ssh2: ED25519 SHA256:madeup`,
    "pam_unix(sshd:session): session opened for user ann(uid=1000) by (uid=0)",
    `Disconnected from user ann ${peer}`,
  ];
  const message = [`Connection from ${peer} on 192.0.2.1 port 22`, ...(connection % 2 === 0 ? wrong : right)][
    n % 4
  ];
  return `${MONTH} ${DAY} ${clock(n)} box sshd[${1000 + connection}]: ${message}`;
}

/** One request in ten is a probe. */
function accessLine(n: number): string {
  const request = n % 10 === 0 ? '/wp-login.php HTTP/1.1" 404' : `/articles/${n % 997}?page=2 HTTP/1.1" 200`;
  return `${nthAddress(n % 20_011)} - - [${DAY}/${MONTH}/${YEAR}:${clock(n)} +0000] "GET ${request} 512 "-" "Mozilla/5.0 (made up)"`;
}

type Run = { rate: number; output: string };

/**
 * Runs a whole command, start included, and gives its lines a second and all that it printed. One that does not end
 * by itself is stopped once `isDone`.
 */
async function timed(folder: string, command: string[], env = {}, isDone?: () => boolean): Promise<Run> {
  const to = openSync(join(folder, "output"), "w");
  const child = spawn(command[0]!, command.slice(1), {
    stdio: ["ignore", to, to],
    env: { ...process.env, TZ: "UTC", ...env },
  });
  const started = performance.now();
  const looking = isDone && setInterval(() => child.killed || (isDone() && child.kill()), 20);
  const [code] = (await once(child, "exit")) as [number | null];
  const rate = (LINES * 1000) / (performance.now() - started);
  clearInterval(looking);
  closeSync(to);
  const output = readFileSync(join(folder, "output"), "utf8");
  assert.equal(code, 0, output.slice(-1000));
  return { rate, output };
}

async function compare(
  lineOf: (n: number) => string,
  filter: string,
  watch: string[],
  goals: { filter?: number; builtIn: number; memory?: boolean },
): Promise<void> {
  const { folder, cli, createKey, start } = await installation();
  const log = writeLines(folder, LINES, lineOf);
  const conf = `${FILTERS}/${filter}.conf`;
  const judge = (): Promise<Run> => timed(folder, ["fail2ban-regex", "--usedns=no", "--out=ip", log, conf]);
  const matches = (await judge()).output.trim().split("\n");
  const race = async (label: string, atLeast: number, ours: Side, rounds = ROUNDS.parse): Promise<void> =>
    printRatio(label, await alternate(ours, async () => (await judge()).rate, rounds, 0), " lines/s", {
      atLeast,
    });

  const parse = async (...flags: string[]): Promise<number> => {
    const { rate, output } = await timed(folder, [process.execPath, BIN, "parse", log, ...flags]);
    const events = output
      .split("\n")
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line) as { ip: string; status?: number });
    assert.deepEqual(
      events.filter(({ status }) => status !== 200).map(({ ip }) => ip),
      matches,
    );
    return rate;
  };
  if (goals.filter) await race("parse --filter", goals.filter, () => parse("--filter", conf));
  await race("parse, built-in format", goals.builtIn, parse);

  await cli("watch", "set", "bench", "--limit", "100", "--window", "1d", ...watch);
  const env = { DOORWARD_KEY: await createKey("admin"), DOORWARD_URL: (await start()).url };
  const follow = async (file: string): Promise<{ rate: number; peak: number; counted: number }> => {
    const state = join(folder, "state");
    writeFileSync(state, "");
    const end = `"offset":${statSync(file).size},`;
    const isAllSent = (): boolean => {
      const saved = readFileSync(state);
      return saved.includes(end) && saved.includes('"unsent":[]');
    };
    const command = [
      process.execPath,
      "--import",
      PEAK,
      BIN,
      "follow",
      file,
      "--from-start",
      "--state",
      state,
    ];
    const { rate, output } = await timed(folder, command, env, isAllSent);
    const counted = Number([...output.matchAll(/(\d+) counted by/g)].at(-1)![1]);
    return { rate, peak: Number(/peak (\d+)/.exec(output)![1]) / 1024, counted };
  };
  let peak = 0;
  const followWhole = async (): Promise<number> => {
    const whole = await follow(log);
    assert.equal(whole.counted, matches.length);
    peak = whole.peak;
    return whole.rate;
  };
  await race("follow, to a server on SQLite", 2, followWhole, ROUNDS.follow);
  if (!goals.memory) return;
  const longer = await follow(writeLines(folder, 3 * LINES, (n) => lineOf(n % LINES)));
  console.log(
    `  the follower's peak memory: ${figure(peak)} MB, and ${figure(longer.peak)} MB on three times the lines`,
  );
}

const lacks = hasFail2ban ? undefined : "fail2ban";

export const logRows: Row[] = [
  {
    name: "logs-sshd",
    does: "200,000 lines of sshd, against fail2ban-regex with its sshd filter; the matches must be the same",
    lacks,
    run: () => compare(sshdLine, "sshd", ["--on", "ssh"], { filter: 3, builtIn: 10 }),
  },
  {
    name: "logs-access",
    does: "200,000 combined lines, each an event, against fail2ban-regex with nginx-botsearch, which matches a tenth",
    lacks,
    run: () =>
      compare(accessLine, "nginx-botsearch", ["--on", "access-log", "--status", "404"], {
        builtIn: 5,
        memory: true,
      }),
  },
];
