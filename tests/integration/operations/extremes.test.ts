import { expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { describeError } from "@/lib/server/api-error";
import { block, castTimes, openDoorward, page, reports } from "../../support/in-process";

const cursorOf = (text: string) => Buffer.from(text).toString("base64url");

test("times outside the years 1 to 9999 are stored, read and compared", async () => {
  await openDoorward();
  await block("203.0.113.7");
  expect(await reports({ from: "0000-01-01", to: "9999-12-31" })).toHaveLength(1);
  expect(await reports({ cursor: cursorOf("newest 99999999999999 1") })).toHaveLength(1);
  expect(await reports({ cursor: cursorOf("newest -99999999999999 1") })).toHaveLength(0);
  // Only an import brings such a time.
  await transaction(async (tx) => {
    const data = { siteId: "default", fileName: "f", format: "json", status: "done", createdBy: "" };
    await tx.spamReport.updateMany({ data: { importId: (await tx.importBatch.create({ data })).id } });
  });
  for (const time of [
    "+010000-01-01T04:00:00.000Z",
    "0000-06-01T00:00:00.000Z",
    "-000001-12-31T23:00:00.500Z",
  ]) {
    await transaction((tx) => tx.spamReport.updateMany({ data: { createdAt: new Date(time) } }));
    expect(await reports()).toMatchObject([{ createdAt: time }]);
  }
});

test("a counter stops at the largest number that both databases hold, and can be paged past", async () => {
  await openDoorward();
  const largest = 2 ** 31 - 1;
  await block("203.0.113.7");
  await castTimes(11, "203.0.113.8");
  await transaction((tx) => tx.spamReport.updateMany({ data: { counter: largest } }));
  await block("203.0.113.7");
  expect(await castTimes(11, "203.0.113.8")).not.toHaveProperty("degraded");
  const first = await page({ sort: "counter", limit: 1 });
  const rest = await reports({ sort: "counter", cursor: first.nextCursor });
  expect([...first.data, ...rest].map(({ counter }) => counter)).toEqual([largest, largest]);
  await expect(page({ sort: "counter", cursor: cursorOf(`counter ${2 ** 31} 1`) })).rejects.toThrow("cursor");
});

test("a number that is too large for a column finds nothing or is a 400", async () => {
  await openDoorward();
  const found = await db()
    .spamReport.findFirst({ where: { id: 2 ** 31 } })
    .catch(describeError);
  expect([null, 400]).toContain(found && "error" in found ? found.status : found);
});
