// What the dashboard costs the gate, and what the second process costs in memory.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { Agent, get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { signInOverHttp } from "@/tests/support/http";
import { type Instance, PASSWORD } from "@/tests/support/installation";
import { installation, nthAddress, writeLines } from "./data";
import { figure, millisecondsOf, percentile99, printRatio, type Row } from "./measure";
import { startBareServer } from "./wrk";

/** Release 0.1.0, in one process, after a start and a page. */
const ONE_PROCESS_MB = 198;
const PAGES = [
  "/spam-reports",
  "/overview",
  "/spam-reports?sort=counter",
  "/audit",
  "/spam-reports/1",
  "/watches",
];

const agent = new Agent({ keepAlive: true });

function statusOf(url: string, headers: Record<string, string>): Promise<number | undefined> {
  return new Promise((resolve, reject) => {
    get(url, { agent, headers }, (answer) => answer.resume().on("end", () => resolve(answer.statusCode))).on(
      "error",
      reject,
    );
  });
}

/** In MB. The pages of Node itself, which the two share, count twice. */
export function residentOfBoth(server: Instance): number {
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", `${server.child.pid},${server.dashboardPid()}`], {
    encoding: "utf8",
  });
  return sizes
    .trim()
    .split(/\s+/)
    .reduce((sum, kilobytes) => sum + (Number(kilobytes) * 1024) / 1e6, 0);
}

async function latency(): Promise<void> {
  const home = await installation();
  const key = await home.createKey("admin");
  await home.createUser("admin@example.com", "admin");
  await home.cli("import", writeLines(home.folder, 20_000, nthAddress));
  const [server, bare] = [await home.start(), await startBareServer()];
  const cookie = (await signInOverHttp(server.url, "admin@example.com", PASSWORD)).cookie!;
  const headers = { "x-doorward-key": key, "x-forwarded-for": "203.0.113.7" };
  const sides = [server.url, bare].map((url) => ({ url: `${url}/api/v1/gate`, waits: [] as number[] }));
  const until = performance.now() + 17_000;

  let pages = 0;
  const browse = async (): Promise<void> => {
    while (performance.now() < until)
      assert.equal(await statusOf(server.url + PAGES[pages++ % PAGES.length], { cookie }), 200);
  };
  const probe = async (): Promise<void> => {
    // Not waiting for the answers, so that a stall counts for every request that it holds up.
    const asked: Promise<unknown>[] = [];
    for (; performance.now() < until; await sleep(5)) {
      for (const { url, waits } of sides.reverse()) {
        const asking = millisecondsOf(async () => assert.equal(await statusOf(url, headers), 204));
        asked.push(asking.then((ms) => until - performance.now() < 15_000 && waits.push(ms)));
      }
    }
    await Promise.all(asked);
  };
  const [gate, peer] = sides;
  await Promise.all([browse(), browse(), probe()]);
  printRatio("99th percentile", [percentile99(gate!.waits), percentile99(peer!.waits)], " ms", { atMost: 2 });
  console.log(`  ${figure(pages)} pages were served meanwhile`);
}

async function resident(): Promise<void> {
  const home = await installation();
  const key = await home.createKey("admin");
  const server = await home.start();
  assert.equal((await server.request("/api/v1/spam-reports", { key })).status, 200);
  printRatio("after a start and a page", [residentOfBoth(server), ONE_PROCESS_MB], " MB", { atMost: 1.5 });
}

const lacks = process.platform === "linux" ? undefined : "Linux";

export const processRows: Row[] = [
  {
    name: "latency",
    does: "the gate is asked every 5 ms while two people load pages of 20,000 reports without a pause; a bare node:http server, asked at the same moments",
    run: latency,
  },
  {
    name: "resident",
    does: "the resident memory of both processes, with no reports; that of release 0.1.0, as it was once measured",
    lacks,
    run: resident,
  },
];
