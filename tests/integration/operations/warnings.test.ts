import { afterEach, expect, test, vi } from "vitest";
import { db, transaction } from "@/lib/db";
import { NOTICE_LAPSES_MS, postWarnings, standingWarnings } from "@/lib/db/warning-board";
import { clearWarning, currentWarnings, raiseWarning, type Warning } from "@/lib/runtime/warnings";
import { deriveWarnings } from "@/lib/server/warning-sources";
import { listWarnings } from "@/lib/spam/health";
import { actingAs, openDoorward } from "../../support/in-process";

const about = (part: string): Warning => ({ part, message: `${part} is wrong.`, advice: "Mend it." });
const parts = async () => (await standingWarnings()).map(({ part }) => part);
const notices = () => db().setting.count({ where: { name: { startsWith: "warnings:" } } });
const later = (ms: number) => vi.setSystemTime(Date.now() + ms);

function postedOn(host: string, part: string) {
  const notice = { id: host, host, at: Date.now(), warnings: [{ ...about(part), since: 1 }] };
  return transaction((tx) =>
    tx.setting.create({ data: { name: `warnings:${host}`, value: JSON.stringify(notice) } }),
  );
}

afterEach(() => {
  vi.useRealTimers();
  for (const { part } of currentWarnings()) clearWarning(part);
});

test("instances share one list, and a killed one's warnings lapse and are swept away", async () => {
  await openDoorward();
  await postedOn("a", "mail");
  await postedOn("b", "mail");
  raiseWarning(about("attempts"));
  expect(await listWarnings(actingAs("admin"))).toMatchObject([
    { part: "attempts", vital: true },
    { part: "mail", advice: "Mend it.", hosts: expect.arrayContaining(["a", "b"]) },
  ]);
  expect(await listWarnings(actingAs("viewer"))).toEqual([]);

  later(NOTICE_LAPSES_MS);
  expect(await parts()).toEqual(["attempts"]);
  await postWarnings();
  expect(await notices()).toBe(1);
  clearWarning("attempts");
  await postWarnings();
  expect(await notices()).toBe(0);
});

test("a warning about something seen lately lapses, unless it is seen again", async () => {
  await openDoorward();
  const seen = () => raiseWarning({ ...about("proxies"), lapsesMs: 60_000 });
  seen();
  later(40_000);
  seen();
  later(40_000);
  expect(await parts()).toEqual(["proxies"]);
  later(40_000);
  expect(await parts()).toEqual([]);
});

test("a derived warning ends with its cause, and stays while its source fails", async () => {
  await openDoorward();
  const source = vi.fn().mockResolvedValueOnce([about("a"), about("b")]);
  source.mockRejectedValueOnce(new Error("away")).mockResolvedValueOnce([about("b")]);
  await deriveWarnings([source]);
  await expect(deriveWarnings([source])).rejects.toThrow("away");
  expect(await parts()).toEqual(["a", "b"]);
  await deriveWarnings([source]);
  expect(await parts()).toEqual(["b"]);
});
