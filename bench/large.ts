// The rows that share one SQLite installation with a million active reports.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { SpamReport } from "@/lib/db";
import type { ReportPage } from "@/lib/spam/reports/list-reports";
import { cursorAfter } from "@/lib/spam/reports/paging";
import type { Report } from "@/lib/spam/reports/present";
import type { Installation, Instance } from "@/tests/support/installation";
import { eventually } from "@/tests/support/processes";
import { countBlocks } from "./count-blocks";
import { installation, nthAddress, writeLines } from "./data";
import {
  alternate,
  figure,
  median,
  millisecondsOf,
  percentile99,
  printRatio,
  type Row,
  verdict,
} from "./measure";
import { residentOfBoth } from "./processes";
import { load, startBareServer, wrk, writeScript } from "./wrk";

const MILLION = 1_000_000;

interface Serving {
  size: number;
  key: string;
  home: Installation;
  server: Instance;
  /** The gate's answer times while the reports were imported. */
  waits: number[];
}

const gate = async ({ server, key }: Serving, ip: string): Promise<number> =>
  (await server.request("/api/v1/gate", { key, headers: { "x-forwarded-for": ip } })).status;

async function get<T>({ server, key }: Serving, path: string): Promise<T> {
  const answer = await server.request(`/api/v1/spam-reports${path}`, { key });
  assert.equal(answer.status, 200, answer.text);
  return answer.json as T;
}

async function gateWaitsDuring(serving: Serving, work: () => Promise<unknown>): Promise<number[]> {
  const waits: number[] = [];
  let over = false;
  const asking = async (): Promise<void> => {
    for (; !over; await sleep(10))
      waits.push(await millisecondsOf(async () => assert.equal(await gate(serving, "203.0.113.7"), 204)));
  };
  await Promise.all([work().finally(() => (over = true)), asking()]);
  return waits;
}

function printWaits(label: string, waits: number[]): void {
  const p99 = percentile99(waits);
  const figures = [median(waits), p99, Math.max(...waits)].map(figure);
  console.log(
    `  ${label}: median ${figures[0]} ms, 99th percentile ${figures[1]} ms, longest ${figures[2]} ms`,
  );
}

const made = new Map<number, Serving>();

async function withReports(size: number): Promise<Serving> {
  if (made.has(size)) return made.get(size)!;
  const home = await installation();
  const serving: Serving = {
    size,
    home,
    key: await home.createKey("admin"),
    server: await home.start(),
    waits: [],
  };
  await get(serving, "");
  if (size > 0) {
    const file = writeLines(home.folder, size, nthAddress);
    serving.waits = await gateWaitsDuring(serving, async () => {
      await home.cli("import", file);
      await eventually(async () => assert.equal(await gate(serving, nthAddress(size - 1)), 403), 120_000);
    });
  }
  made.set(size, serving);
  return serving;
}

async function stall(): Promise<void> {
  const large = await withReports(MILLION);
  printWaits("during the import and until it is in force", large.waits);
  const search = async (): Promise<void> =>
    assert.deepEqual((await get<ReportPage>(large, "?q=nowhere")).data, []);
  let ms = 0;
  const waits = await gateWaitsDuring(large, async () => (ms = await millisecondsOf(search)));
  printWaits(`during a text search of ${figure(ms)} ms that finds nothing`, waits);
  const sorting = await millisecondsOf(() => get(large, "?sort=address"));
  console.log(`  the first page in order of address takes ${figure(sorting)} ms`);
}

async function feed(): Promise<void> {
  const large = await withReports(MILLION);
  const key = await large.home.createKey("firewall");
  printWaits("with no reader", await gateWaitsDuring(large, () => sleep(5000)));
  for (const reader of ["feed", "stream"] as const) {
    let ms = 0;
    const read = async (): Promise<void> =>
      assert.equal(await countBlocks(reader, large.server.url, key), MILLION);
    const waits = await gateWaitsDuring(large, async () => (ms = await millisecondsOf(read)));
    printWaits(`during the ${figure(ms / 1000)} s of the ${reader}`, waits);
  }
}

async function memory(): Promise<void> {
  const sides = [await withReports(MILLION), await withReports(0)] as const;
  const resident = ({ server }: Serving): number => residentOfBoth(server);
  const print = (label: string, [full, empty]: [number, number]): void =>
    console.log(
      `  ${label}: ${figure(full)} MB against ${figure(empty)} MB = ${figure(full - empty)} MB more ${verdict(full - empty, { atMost: 100 }, " MB")}`,
    );
  print("as they are after the import", [resident(sides[0]), resident(sides[1])]);

  const starts: [number[], number[]] = [[], []];
  const restarted = (index: 0 | 1) => async (): Promise<number> => {
    const serving = sides[index];
    await serving.server.stop();
    starts[index].push(await millisecondsOf(async () => (serving.server = await serving.home.start())));
    assert.equal(await gate(serving, nthAddress(MILLION - 1)), serving.size > 0 ? 403 : 204);
    await get(serving, "");
    return resident(serving);
  };
  print("after a start and a page", await alternate(restarted(0), restarted(1), 3, 0));
  console.log(`  ready after ${figure(median(starts[0]))} ms against ${figure(median(starts[1]))} ms`);
}

async function gateRates(): Promise<void> {
  const large = await withReports(MILLION);
  for (const [label, status, accept] of [
    ["204", 204, "*/*"],
    ["403 as JSON", 403, "*/*"],
    ["403 as a page", 403, "text/html"],
  ] as const) {
    const visitors = Array.from({ length: 10_000 }, (_, n) =>
      nthAddress(n * 100 + (status === 403 ? 0 : MILLION)),
    );
    for (const ip of visitors.slice(0, 50)) assert.equal(await gate(large, ip), status);
    const script = writeScript(large.home.folder, { "x-doorward-key": large.key, accept }, visitors);
    const headers = { accept, "x-forwarded-for": visitors[0]! };
    const answer = await large.server.request("/api/v1/gate", { key: large.key, headers });
    const bare = await startBareServer(status === 403 ? answer : undefined);
    const rates = await alternate(
      () => load(large.server.url, script, status === 403),
      () => load(bare, script, status === 403),
      11,
    );
    printRatio(label, rates, "/s", { atLeast: status === 204 ? 0.85 : 0.8 });
  }
}

async function pages(): Promise<void> {
  const sides = [await withReports(MILLION), await withReports(10_000)];
  const cases: Record<string, (serving: Serving) => Promise<{ path: string; first: string; rows: number }>> =
    {
      "first page": ({ size }) => Promise.resolve({ path: "", first: String(size), rows: 50 }),
      async "page at 90% depth"(serving) {
        const id = serving.size / 10;
        const createdAt = new Date((await get<Report>(serving, `/${id}`)).createdAt);
        return {
          path: `?cursor=${cursorAfter("newest", { id, createdAt } as SpamReport)}`,
          first: String(id - 1),
          rows: 50,
        };
      },
      async "address search"(serving) {
        const { id, ip } = await get<Report>(serving, `/${serving.size / 2}`);
        return { path: `?q=${ip}`, first: id, rows: 1 };
      },
    };
  for (const [label, prepare] of Object.entries(cases)) {
    const [large, small] = await Promise.all(
      sides.map(async (serving) => {
        const { path, first, rows } = await prepare(serving);
        return () =>
          millisecondsOf(async () => {
            const { data } = await get<ReportPage>(serving, path);
            assert.deepEqual([data[0]?.id, data.length], [first, rows]);
          });
      }),
    );
    printRatio(label, await alternate(large!, small!, 101, 30), " ms", { atMost: 2 });
  }
}

export const largeRows: Row[] = [
  {
    name: "stall",
    does: "the gate is asked every 10 ms while a million addresses are imported, and then searched",
    run: stall,
  },
  {
    name: "memory",
    does: "the resident memory of a server with a million blocked addresses; of an empty one",
    run: memory,
  },
  {
    name: "gate",
    does: "wrk, 16 connections, asks the gate about 10,000 visitors, with a million active reports; the same requests to a bare node:http server that sends the same bytes to all",
    lacks: wrk ? undefined : "wrk",
    run: gateRates,
  },
  { name: "pages", does: "GET /api/v1/spam-reports at a million reports; the same at 10,000", run: pages },
  {
    name: "feed",
    does: "the gate is asked every 10 ms while a million blocks go out through the feed, and then through a bouncer's stream; the same with no reader",
    run: feed,
  },
];
