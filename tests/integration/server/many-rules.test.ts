import { expect, test } from "vitest";
import { parseAddress } from "@/lib/address";
import { transaction } from "@/lib/db";
import { isAllowed } from "@/lib/spam/blocklist/lookup";
import { rulebookSlot } from "@/lib/spam/blocklist/rulebook";
import { openDoorward } from "../../support/in-process";
import { nthAddress } from "../../support/scenario";

test("1,001 sites and 10,000 allow rules are read again in pages, with other work between them", async () => {
  await openDoorward();
  const sites = Array.from({ length: 1001 }, (_, n) => ({ id: `site-${n}`, name: `Site ${n}` }));
  const rules = Array.from({ length: 10_000 }, (_, n) => ({
    siteId: "default",
    ip: nthAddress(n),
    createdBy: "test",
  }));
  await transaction(async (tx) => {
    await tx.site.createMany({ data: sites });
    await tx.allowRule.createMany({ data: rules });
  });

  let turns = 0;
  let timer = setImmediate(function count() {
    turns++;
    timer = setImmediate(count);
  });
  await rulebookSlot.get().load();
  clearImmediate(timer);
  expect(turns).toBeGreaterThan(50);
  expect(sites.every(({ id }) => rulebookSlot.get().has(id))).toBe(true);
  expect(rules.every(({ ip }) => isAllowed("default", parseAddress(ip)!, 0))).toBe(true);
});
