import { fork } from "node:child_process";
import { once } from "node:events";
import { cpus, loadavg, totalmem } from "node:os";
import { fileURLToPath } from "node:url";
import { counterRows } from "./counters";
import { countingRows } from "./counting";
import { eventRows } from "./events";
import { fileRows } from "./files";
import { firewallRows } from "./firewall";
import { growthRows } from "./growth";
import { clusterRows } from "./instances";
import { largeRows } from "./large";
import { logRows } from "./logs";
import { cleanUp, type Row } from "./measure";
import { policyRows } from "./policy";

/** Each group runs in a process of its own, so that none inherits another's heap or compiled code. */
const GROUPS: Row[][] = [
  ...[...policyRows, ...countingRows, ...eventRows, ...fileRows, ...logRows, ...clusterRows].map((row) => [
    row,
  ]),
  ...firewallRows.map((row) => [row]),
  largeRows,
  growthRows,
  counterRows,
];

async function runRows(rows: Row[]): Promise<void> {
  try {
    for (const { name, does, lacks, run } of rows) {
      console.log(`\n${name}: ${does}`);
      if (lacks) console.log(`  Skipped: ${lacks} is not installed.`);
      else await run();
    }
  } finally {
    await cleanUp();
  }
}

const asked = process.argv.slice(2);
const load = (): string => `load average ${loadavg()[0]!.toFixed(1)}`;

if (process.send) {
  await runRows(GROUPS.flat().filter(({ name }) => asked.includes(name)));
  process.exit();
}

const names = GROUPS.map((rows) => rows.map(({ name }) => name));
const unknown = asked.find((start) => !names.flat().some((name) => name.startsWith(start)));
if (unknown !== undefined) {
  console.error(`No row starts with "${unknown}". The rows: ${names.flat().join(", ")}.`);
  process.exit(1);
}
const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory}, Node ${process.versions.node}, ${load()}`);
for (const group of names) {
  const chosen = group.filter((name) => asked.length === 0 || asked.some((start) => name.startsWith(start)));
  if (chosen.length === 0) continue;
  // A wrong answer fails the run. A ratio that falls short does not: that may be the machine.
  const [code] = (await once(fork(fileURLToPath(import.meta.url), chosen), "exit")) as [number | null];
  if (code !== 0) process.exitCode = 1;
}
console.log(`\nDone in ${Math.round(process.uptime())} s, ${load()}`);
