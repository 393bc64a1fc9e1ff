import assert from "node:assert/strict";
import { installation, nthAddress, writeLines } from "./data";
import { alternate, figure, median, millisecondsOf, printRatio, type Row } from "./measure";

/** The time of a one-line file is taken off both sides: the start of the command would flatter the ratio. */
async function tenfold(run: (lines: number) => Promise<number>, rounds: number): Promise<void> {
  const start = median([await run(1), await run(1), await run(1)]);
  const net = async (lines: number): Promise<number> => (await run(lines)) - start;
  const small = async (): Promise<number> =>
    median([await net(100_000), await net(100_000), await net(100_000)]);
  printRatio(
    "1,000,000 lines against 100,000",
    await alternate(() => net(1_000_000), small, rounds, 0),
    " ms",
    { atMost: 12 },
  );
  console.log(`  not counted: ${figure(start)} ms for the whole command on one line`);
}

async function timeImport(lines: number): Promise<number> {
  const fresh = await installation();
  const file = writeLines(fresh.folder, lines, nthAddress);
  const ms = await millisecondsOf(async () =>
    assert.deepEqual(JSON.parse(await fresh.cli("import", file, "--json")), {
      imported: lines,
      duplicates: 0,
      skipped: [],
    }),
  );
  await fresh.remove();
  return ms;
}

/** A thousand lines a second. In each, one address makes 20 requests and 980 make one. */
function logLine(n: number): string {
  const time = new Date(Math.floor(n / 1000) * 1000).toISOString().slice(11, 19);
  const ip = nthAddress(n % 1000 < 20 ? n - (n % 1000) : n);
  return `${ip} - - [07/Jan/2030:${time} +0000] "POST /login HTTP/1.1" 401 512 "-" "Mozilla/5.0 (made up)"`;
}

async function replay(): Promise<void> {
  const { folder, cli } = await installation();
  const files = new Map([1, 100_000, 1_000_000].map((lines) => [lines, writeLines(folder, lines, logLine)]));
  const run = (lines: number): Promise<number> =>
    millisecondsOf(async () => {
      const answer = await cli("replay", files.get(lines)!, "--limit", "10", "--window", "60s", "--json");
      const counts = JSON.parse(answer) as { lines: number; reported: number };
      assert.deepEqual([counts.lines, counts.reported], [lines, Math.floor(lines / 1000)]);
    });
  await tenfold(run, 3);
}

export const fileRows: Row[] = [
  {
    name: "import",
    does: "doorward import of addresses in no order, into an empty SQLite installation",
    run: () => tenfold(timeImport, 1),
  },
  {
    name: "replay",
    does: "doorward replay of an access log in which 98% of the lines have a new address",
    run: replay,
  },
];
