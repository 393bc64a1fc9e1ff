import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { getPriority } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { eventually, findProgram } from "../../support/processes";
import { apiOf, nthAddress, onPostgres } from "../../support/scenario";

const BLOCKED = "203.0.113.7";

// The hook runs in the dashboard's process, and does there what a header asks.
const config = `import { existsSync, writeFileSync } from "node:fs";
if (process.send && existsSync("broken")) throw new Error("made-up fault");
export default {
  async authorize({ headers }) {
    const fault = headers.get("x-fault");
    if (fault === "memory") for (const kept = []; ; ) kept.push(new Array(1e6).fill(1.5));
    if (fault === "transaction" || (fault === "pause" && !existsSync(fault)))
      await globalThis[Symbol.for("doorward.database")].value.write(async (tx) => {
        if (fault === "transaction") await tx.spamReport.deleteMany();
        writeFileSync(fault, "");
        process.kill(process.pid, "SIGSTOP");
      });
    return ["admin"];
  },
};`;

const isRunning = (pid: number) => {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
};

describe.runIf(process.platform === "linux")("the dashboard's process", () => {
  let home: Installation;
  let server: Instance;
  let api: ReturnType<typeof apiOf>;
  let next = 0;

  beforeAll(async () => {
    home = await createInstallation({
      config,
      env: { DOORWARD_DEADLINE: "6s", DOORWARD_ON_FAILURE: "closed" },
    });
    server = await home.start({ env: { NODE_OPTIONS: "--max-old-space-size=192" } });
    api = apiOf(server, await home.createKey("admin"));
    expect((await api.block(BLOCKED)).status).toBe(201);
  });
  afterAll(() => home.remove());

  const page = (fault = "") => server.request("/spam-reports", { headers: { "x-fault": fault } });

  /** Asks the gate, with and without counting, from the fault until a new process serves. */
  async function expectRightAnswersThrough(fault: (pid: number) => Promise<unknown>) {
    const before = server.dashboardPid()!;
    let over = false;
    const ask = async () => {
      for (; !over; await sleep(50)) {
        const asked = [
          api.gate(BLOCKED),
          api.gate(nthAddress(next++)),
          api.gate(nthAddress(next++), "default"),
        ];
        expect(await Promise.all(asked)).toEqual([403, 204, 204]);
      }
    };
    const recover = async () => {
      await fault(before);
      await eventually(async () => expect((await api.list()).status).toBe(200), 90_000);
    };
    await Promise.all([ask(), recover().finally(() => (over = true))]);
    expect(isRunning(before)).toBe(false);
    await api.recovers();
  }

  test("frozen inside a transaction, it is ended before an attempt is lost, and its write with it", async () => {
    await expectRightAnswersThrough(async () => {
      const frozen = page("transaction");
      await eventually(() => expect(existsSync(join(home.folder, "transaction"))).toBe(true));
      // Filing needs the write lock on both databases.
      for (let attempt = 0; attempt < 10; attempt++) await api.cast("198.51.100.1");
      expect((await api.cast("198.51.100.1")).json).toEqual({ blocked: true, filed: true, remaining: 0 });
      expect((await frozen).status).toBe(503);
    });
    expect((await api.list()).json.data).toHaveLength(2);
    await eventually(async () => expect((await page()).text.includes("hung in a transaction")).toBe(true));
  }, 120_000);

  test("what it writes holds at the gate by the time that it answers", async () => {
    for (let round = 0; round < 10; round++) {
      const { id } = (await api.block("192.0.2.1")).json;
      expect(await api.gate("192.0.2.1")).toBe(403);
      await api.clear(id);
      expect(await api.gate("192.0.2.1")).toBe(204);
    }
  });

  if (onPostgres) return;

  test("slow inside a transaction, as on a busy machine, it is left alone while no attempt waits", async () => {
    const pid = server.dashboardPid()!;
    const paused = page("pause");
    await eventually(() => expect(existsSync(join(home.folder, "pause"))).toBe(true));
    const health = server.request("/api/health");
    await sleep(5500);
    expect(isRunning(pid)).toBe(true);
    process.kill(pid, "SIGCONT");
    expect([(await paused).status, server.dashboardPid()]).toEqual([200, pid]);
    await health;
  });

  test("stands back for the gate", () => {
    expect(getPriority(server.dashboardPid())).toBeGreaterThan(Math.min(18, getPriority(server.child.pid)));
  });

  test("killed and unable to start, it is answered for with 503 until it can", async () => {
    await expectRightAnswersThrough(async (pid) => {
      writeFileSync(join(home.folder, "broken"), "");
      process.kill(pid, "SIGKILL");
      await eventually(() => expect(server.output()).toContain("made-up fault"));
      await api.complainsOf("dashboard");
      expect(await api.metrics()).toContain('doorward_problem{part="dashboard"} 1');
      expect(await api.list()).toMatchObject({
        status: 503,
        json: { error: "unavailable" },
        headers: { "retry-after": "5" },
      });
      expect(await page()).toMatchObject({
        status: 503,
        text: expect.stringContaining("The dashboard is restarting"),
      });
      rmSync(join(home.folder, "broken"));
    });
  }, 120_000);

  test("out of memory, it comes back", async () => {
    await expectRightAnswersThrough(async () => expect((await page("memory")).status).toBe(503));
  }, 120_000);

  test("frozen, it comes back", async () => {
    await expectRightAnswersThrough(async (pid) => {
      process.kill(pid, "SIGSTOP");
      expect((await page()).status).toBe(503);
    });
  }, 120_000);

  test("ends with a front that is killed, even while it is frozen", async () => {
    const pid = server.dashboardPid()!;
    if (findProgram("setpriv")) process.kill(pid, "SIGSTOP");
    await server.stop("SIGKILL");
    await eventually(() => expect(isRunning(pid)).toBe(false));
  });
});
