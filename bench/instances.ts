import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { initdb, startPostgres } from "@/tests/support/postgres";
import { installation, nthAddress } from "./data";
import { afterwards, figure, median, millisecondsOf, type Row, verdict } from "./measure";
import { processRows } from "./processes";

async function propagation(): Promise<void> {
  const postgres = await startPostgres({ durable: true });
  afterwards(() => postgres.remove());
  const { start, createKey } = await installation({ DOORWARD_DATABASE_URL: postgres.url });
  const key = await createKey("admin");
  const [a, b] = await Promise.all([start(), start()]);
  const untilGateSays = (status: number, ip: string): Promise<number> =>
    millisecondsOf(async () => {
      const headers = { "x-forwarded-for": ip };
      for (let tries = 0; (await b.request("/api/v1/gate", { key, headers })).status !== status; tries++) {
        assert.ok(tries < 10_000);
        await sleep(2);
      }
    });

  const delays: number[] = [];
  for (let n = 0; n < 25; n++) {
    const ip = nthAddress(n);
    // Out of step with the other instance's polling.
    await sleep(Math.random() * 100);
    const { id } = (await a.request("/api/v1/spam-reports", { key, json: { ip } })).json as { id: string };
    delays.push(await untilGateSays(403, ip));
    await sleep(Math.random() * 100);
    await a.request(`/api/v1/spam-reports/${id}`, { key, method: "DELETE" });
    delays.push(await untilGateSays(204, ip));
  }
  const longest = Math.max(...delays);
  console.log(
    `  median ${figure(median(delays))} ms, longest ${figure(longest)} ms ${verdict(longest, { atMost: 1000 }, " ms")}`,
  );
}

export const clusterRows: Row[] = [
  ...processRows,
  {
    name: "propagation",
    does: "25 blocks and 25 clears on one instance on PostgreSQL, each from its answer until another instance's gate obeys",
    lacks: initdb ? undefined : "PostgreSQL",
    run: propagation,
  },
];
