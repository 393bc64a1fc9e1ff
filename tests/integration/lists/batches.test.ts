import { expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { ABANDONED_AFTER_MS, settleBatches } from "@/lib/lists/imports/batches";
import { listImports } from "@/lib/lists/imports/list-imports";
import { undoImport } from "@/lib/lists/imports/undo-import";
import { MAX_LIST_BYTES } from "@/lib/lists/formats";
import { actingAs, block, isBlocked, openDoorward, operator, reports } from "../../support/in-process";
import { batchStatuses, exportText, importText, listOf, nthAddress } from "./importing";

/** Leaves the batch as a process that died this long ago would have. */
const leaveRunning = (agoMs: number) =>
  transaction((tx) =>
    tx.importBatch.updateMany({ data: { status: "running", updatedAt: new Date(Date.now() - agoMs) } }),
  );

/** Calls `act` once, when the first rows have been written. */
function midway(act: () => unknown) {
  let done = false;
  return ({ step }) => {
    if (step !== "writing" || done) return;
    done = true;
    act();
  };
}

test("while an import runs other writers get their turn, and none of its reports counts yet", async () => {
  await openDoorward();
  let seen;
  const look = async () => {
    await block("192.0.2.1");
    return [
      await batchStatuses(),
      (await reports()).length,
      await isBlocked(nthAddress(0)),
      await exportText("plain"),
    ];
  };
  await importText(listOf(10_000), { source: { onProgress: midway(() => (seen = look())) } });
  expect(await seen).toEqual([["running"], 1, false, "# Blocked by Doorward\n192.0.2.1\n"]);
  expect([await isBlocked(nthAddress(0)), await isBlocked(nthAddress(9999))]).toEqual([true, true]);
});

test("a file that is too large, or turns out unusable at its end, is refused with nothing written", async () => {
  await openDoorward();
  await expect(importText("192.0.2.1", { source: { size: MAX_LIST_BYTES + 1 } })).rejects.toThrow(
    "larger than 200 MB",
  );
  const cutShort = JSON.stringify(Array.from({ length: 5000 }, (_, n) => ({ ip: nthAddress(n) }))).slice(
    0,
    -9,
  );
  await expect(importText(cutShort)).rejects.toMatchObject({ status: 400 });
  expect([await db().spamReport.count(), await batchStatuses()]).toEqual([0, []]);
});

test("an import that is stopped midway leaves no report", async () => {
  await openDoorward();
  const stopping = new AbortController();
  const source = { signal: stopping.signal, onProgress: midway(() => stopping.abort(new Error("Stopped"))) };
  await expect(importText(listOf(3500), { source })).rejects.toThrow("Stopped");
  expect([await db().spamReport.count(), await batchStatuses()]).toEqual([0, ["failed"]]);
});

test("an import that another process took for dead does not go on", async () => {
  await openDoorward();
  const takeBack = () => transaction((tx) => tx.importBatch.updateMany({ data: { status: "discarding" } }));
  await expect(importText(listOf(3500), { source: { onProgress: midway(takeBack) } })).rejects.toThrow(
    "taken back",
  );
  expect([await db().spamReport.count(), await batchStatuses()]).toEqual([0, ["failed"]]);
});

test("the job removes the rows of an import whose process died, and spares one that is at work", async () => {
  await openDoorward();
  await importText(listOf(2500));
  await leaveRunning(-60_000);
  await settleBatches();
  expect(await batchStatuses()).toEqual(["running"]);
  await leaveRunning(ABANDONED_AFTER_MS + 1);
  await settleBatches();
  expect([await db().spamReport.count(), await batchStatuses()]).toEqual([0, ["failed"]]);
});

test("a repeat right after a crash waits for the dead import and then imports every entry", async () => {
  await openDoorward();
  await importText(listOf(1500));
  await leaveRunning(ABANDONED_AFTER_MS - 500);
  const expected = { imported: 2500, duplicates: 0, skipped: [] };
  expect(await importText(listOf(2500), { dryRun: true })).toEqual(expected);
  expect(await importText(listOf(2500))).toEqual(expected);
  expect([await db().spamReport.count(), await batchStatuses()]).toEqual([2500, ["failed", "done"]]);
});

test("two imports at once bring in each entry once", async () => {
  await openDoorward();
  const [one, other] = await Promise.all([importText(listOf(3000)), importText(listOf(3000, 1000))]);
  expect([one.imported + other.imported, one.duplicates + other.duplicates]).toEqual([4000, 2000]);
  expect(await db().spamReport.count()).toBe(4000);
});

test("an undo removes its own reports alone, keeps one with a note as history, and is safe to repeat", async () => {
  await openDoorward();
  await block("192.0.2.1");
  await importText("192.0.2.1\n192.0.2.2\n192.0.2.3");
  await importText("192.0.2.3\n192.0.2.4");
  const reportId = Number((await reports({ q: "192.0.2.2" }))[0]!.id);
  await transaction((tx) => tx.note.create({ data: { reportId, author: "test", text: "Seen before" } }));
  const { data } = await listImports(operator, { siteId: "default" });
  expect(data.map(({ reliedOn }) => reliedOn)).toEqual([false, true]);

  await expect(undoImport(actingAs("moderator", "shop"), data[1]!)).rejects.toMatchObject({ status: 404 });
  await undoImport(operator, data[1]!);
  await undoImport(operator, data[1]!);
  expect((await reports({ status: "all" })).map(({ ip, status }) => `${ip} ${status}`)).toEqual([
    "192.0.2.4 active",
    "192.0.2.2 cleared",
    "192.0.2.1 active",
  ]);
  expect([await isBlocked("192.0.2.1"), await isBlocked("192.0.2.2"), await isBlocked("192.0.2.3")]).toEqual([
    true,
    false,
    false,
  ]);
  expect(await db().auditEvent.count({ where: { action: "importBatch.undo" } })).toBe(1);
});

test("a large undo counts at once, and the same list can be imported before its rows are gone", async () => {
  await openDoorward();
  await importText(listOf(2500));
  await undoImport(operator, await db().importBatch.findFirstOrThrow());
  expect([await isBlocked(nthAddress(0)), await reports(), await batchStatuses()]).toEqual([
    false,
    [],
    ["undoing"],
  ]);
  expect(await importText(listOf(2500))).toMatchObject({ imported: 2500 });
  expect([await isBlocked(nthAddress(0)), await batchStatuses()]).toEqual([true, ["undone", "done"]]);
});
