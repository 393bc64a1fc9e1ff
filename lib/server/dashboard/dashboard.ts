// The entry point of the dashboard's process, which the front starts: Next.js, and the jobs.
import { createServer } from "node:http";
import { installationSlot } from "@/lib/config/settings";
import { driverSlot } from "@/lib/db";
import { withdrawWarnings } from "@/lib/db/warning-board";
import { messageOf } from "@/lib/errors";
import { frontSlot } from "@/lib/runtime/in-front";
import { DatabaseAttemptStore } from "@/lib/spam/attempts/database-store";
import { FRONTS_STORE } from "@/lib/spam/attempts/fronts-store";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { saveLastCounts } from "@/lib/spam/stats/save-counts";
import { OWN_JOBS } from "../front/jobs";
import { JOBS } from "../jobs";
import { openBasics } from "../open-core";
import { openRuleMirrors } from "../open-mirrors";
import { schedule } from "../scheduler";
import { LineToFront } from "./line-to-front";
import { serveThrough } from "./serve";
import { startNext } from "./start-next";

async function run(front: LineToFront): Promise<void> {
  const closeBasics = await openBasics();
  const driver = driverSlot.get();
  driver.readInThreads?.();
  driver.writes.within((job) => front.inTurn(job));
  frontSlot.set((name, args) => front.call(name, args));
  storesSlot.set({
    chosen: FRONTS_STORE,
    database: new DatabaseAttemptStore(driver),
    strain: { waiting: 0, hangs: false },
  });
  const closeMirrors = await openRuleMirrors();

  const { installation, frontUrl, dev } = await front.started;
  installationSlot.set(installation);
  // It listens nowhere: each connection is a tunnel from the front.
  const server = createServer();
  front.onConnection = serveThrough(server, await startNext(server, frontUrl, dev), dev);
  const stopJobs = schedule([...OWN_JOBS, ...JOBS]);
  front.send({ type: "ready" });

  await front.stopped;
  await stopJobs();
  await saveLastCounts();
  await withdrawWarnings();
  await closeMirrors();
  await closeBasics();
}

try {
  await run(new LineToFront());
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
process.exit();
