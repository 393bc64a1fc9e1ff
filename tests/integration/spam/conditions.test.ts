import { expect, test, vi } from "vitest";
import { parseAddress } from "@/lib/address";
import { db } from "@/lib/db";
import { underOwnWatch } from "@/lib/spam/attempts/own-watch";
import { castTimes, openDoorward, reports } from "../../support/in-process";

const IP = "203.0.113.7";

test("conditions see the crossing attempt once, and all must pass", async () => {
  const first = vi.fn(() => true);
  const paying = async ({ meta }) =>
    await Promise.resolve(meta?.plan === "paid" ? "A paying customer" : true);
  await openDoorward({ config: { conditions: { first, paying } } });

  const meta = { plan: "paid" };
  expect(await castTimes(11, IP, { meta, abuserId: "7" })).toMatchObject({ blocked: false, filed: false });
  expect(first.mock.calls).toEqual([[{ site: "default", watch: "default", ip: IP, abuserId: "7", meta }]]);
  expect(await db().veto.findMany()).toMatchObject([
    { ip: IP, condition: "paying", reason: "A paying customer", failed: false },
  ]);
  expect(await castTimes(11, IP)).toMatchObject({ blocked: true, filed: true });
});

test.each([
  ["throws", () => Promise.reject(new Error("boom")), "boom"],
  ["returns nothing", () => undefined as never, "It must return true, false or a reason."],
  ["hangs", () => new Promise<boolean>(() => undefined), "It did not answer within 2000 ms."],
])("a condition that %s files no report and is recorded as failed", async (_, broken, reason) => {
  await openDoorward({ env: { DOORWARD_DEADLINE: "4s" }, config: { conditions: { broken } } });
  expect(await castTimes(11, IP)).toEqual({ blocked: false, filed: false, remaining: 0 });
  expect(await db().veto.findMany()).toMatchObject([{ condition: "broken", reason, failed: true }]);
});

test("no condition can switch off the sign-in watch", async () => {
  await openDoorward({ config: { conditions: { never: () => false } } });
  const client = { address: parseAddress(IP)!, isProxy: false };
  for (let tries = 0; tries < 11; tries++) await underOwnWatch("sign-in", client, (cast) => cast());
  expect(await reports()).toMatchObject([{ watch: "sign-in", ip: IP }]);
});
