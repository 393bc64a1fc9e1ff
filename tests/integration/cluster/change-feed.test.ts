import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { announce, db, driverSlot, feedSlot, transaction } from "@/lib/db";
import { CHANGES_KEPT_MS, ChangeFeed } from "@/lib/db/changes";
import { openDatabase } from "@/lib/db/open";
import { pruneChanges } from "@/lib/db/prune-changes";
import { block, isBlocked, openDoorward } from "../../support/in-process";

async function follow() {
  const log = { loads: 0, subjects: [] as string[] };
  const feed = new ChangeFeed(
    db(),
    [
      {
        load: () => Promise.resolve(void log.loads++),
        apply: (changes) => Promise.resolve(void log.subjects.push(...changes.map(({ subject }) => subject))),
      },
    ],
    30_000,
  );
  await feed.load();
  return { log, catchUp: () => feed.catchUp() };
}

test("a change that is slow to commit is not overtaken by a later one, and so is not skipped", async () => {
  const { settings } = await openDoorward();
  const { DOORWARD_DATA_DIR: dataDir, DOORWARD_DATABASE_URL: databaseUrl } = settings as Record<
    string,
    string
  >;
  const other = await openDatabase({ dataDir: dataDir!, databaseUrl, deadline: 30_000 });
  onTestFinished(() => other.close());
  const { log, catchUp } = await follow();

  let later: Promise<void> | undefined;
  await driverSlot.get().write(async (tx) => {
    await announce(tx, "attempts", ["slow"]);
    later = other.write((own) => announce(own, "attempts", ["quick"]));
    // Time for the other to commit first, if it could.
    await Promise.race([later, sleep(500)]);
    await catchUp();
  });
  await later;
  await catchUp();
  expect(log).toEqual({ loads: 1, subjects: ["slow", "quick"] });
});

test("a rollback, a backlog of several pages and pruning lose no change and cause no reload", async () => {
  await openDoorward();
  const { log, catchUp } = await follow();
  const undone = transaction(async (tx) => {
    await announce(tx, "attempts", ["undone"]);
    throw new Error("Made up.");
  });
  await expect(undone).rejects.toThrow("Made up.");
  const subjects = Array.from({ length: 4500 }, (_, n) => String(n));
  await transaction((tx) => announce(tx, "attempts", subjects));
  await catchUp();
  expect(log).toEqual({ loads: 1, subjects });

  await transaction((tx) =>
    tx.change.updateMany({ data: { createdAt: new Date(Date.now() - 2 * CHANGES_KEPT_MS) } }),
  );
  const idle = await follow();
  await pruneChanges();
  expect(await db().change.count()).toBe(1);
  await idle.catchUp();
  expect(idle.log).toEqual({ loads: 1, subjects: [] });
});

test("when the database is set back to an older state, memory follows", async () => {
  await openDoorward();
  const { id } = (await db().change.findFirst({ orderBy: { id: "desc" } }))!;
  await block("203.0.113.7");
  await driverSlot.get().write(async (tx) => {
    await tx.spamReport.deleteMany();
    await tx.change.deleteMany({ where: { id: { gt: id } } });
  });
  await feedSlot.get().catchUp();
  expect(await isBlocked("203.0.113.7")).toBe(false);
});
