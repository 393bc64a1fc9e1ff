import { expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { keyringSlot } from "@/lib/identity/keys/keyring";
import { digest } from "@/lib/identity/secrets";
import { openDoorward } from "../../support/in-process";

test("1,001 keys are read again in pages, and the use of each is saved", async () => {
  await openDoorward();
  const keys = Array.from({ length: 1001 }, (_, n) => `dw_made-up-${n}`);
  const data = keys.map((name) => ({
    name,
    prefix: name,
    hash: digest(name),
    roleName: "client",
    createdBy: "test",
  }));
  await transaction((tx) => tx.apiKey.createMany({ data }));

  const keyring = keyringSlot.get();
  let turns = 0;
  let timer = setImmediate(function count() {
    turns++;
    timer = setImmediate(count);
  });
  await keyring.load();
  clearImmediate(timer);
  expect(turns).toBeGreaterThanOrEqual(10);

  const now = Date.now();
  expect(keys.every((key, n) => keyring.find(key, n === 0 ? now - 3000 : now))).toBe(true);
  await keyring.saveUses();
  const usedAt = (time: number) => db().apiKey.count({ where: { lastUsedAt: new Date(time) } });
  expect([await usedAt(now - 3000), await usedAt(now)]).toEqual([1, 1000]);
});
