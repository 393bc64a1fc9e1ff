import { expect, test } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { createSite, createSiteInput } from "@/lib/sites/create-site";
import { deleteWatch } from "@/lib/spam/watches/delete-watch";
import { findWatch, listWatches } from "@/lib/spam/watches/find-watches";
import { createWatch, setWatchInput, updateWatch } from "@/lib/spam/watches/set-watch";
import { listVetoes, pruneVetoes, recentFailures } from "@/lib/spam/watches/vetoes";
import {
  actingAs,
  cast,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  reports,
  watch,
} from "../../support/in-process";

const DEFAULT = { siteId: "default", name: "default" };
const DENIED = { name: "NotAuthorizedError" };
const input = (name: string, more = {}) =>
  parseInput(setWatchInput, { name, limit: 2, window: "1m", ...more });

test("of two who create one watch at once, the second is told and overwrites nothing", async () => {
  await openDoorward();
  const results = await Promise.allSettled(
    [3, 4].map((limit) => createWatch(operator, input("comments", { limit }))),
  );
  expect(results.filter(({ status }) => status === "rejected")).toMatchObject([
    { reason: { field: "name" } },
  ]);
  expect(results).toContainEqual({
    status: "fulfilled",
    value: await findWatch(operator, { name: "comments" }),
  });
  expect((await listWatches(operator, DEFAULT)).data.map(({ name }) => name)).toEqual([
    "default",
    "comments",
    "appeal",
    "sign-in",
  ]);
});

test("emptied fields are cleared by an edit", async () => {
  await openDoorward();
  await watch("default", {
    limit: 1,
    window: "1s",
    ban: "1h",
    maxBan: "1d",
    observe: true,
    recipients: "a@example.com",
  });
  const saved = await updateWatch(operator, input("default", { ban: "", maxBan: "", recipients: "" }));
  expect(saved).toMatchObject({ banSeconds: null, maxBanSeconds: null, observe: false, recipients: "" });
});

test("a deleted watch takes no cast and no edit, and its reports go on blocking", async () => {
  await openDoorward();
  await createWatch(operator, input("comments"));
  await castTimes(3, "203.0.113.7", { watch: "comments" });
  await deleteWatch(operator, { name: "comments" });

  expect(await reports()).toMatchObject([{ watch: "comments", status: "active" }]);
  expect(await isBlocked("203.0.113.7")).toBe(true);
  await expect(cast("203.0.113.8", { watch: "comments" })).rejects.toThrow('no watch "comments"');
  await expect(updateWatch(operator, input("comments"))).rejects.toMatchObject({ status: 404 });
  expect(await db().auditEvent.count({ where: { action: "watch.delete", target: "watch:comments" } })).toBe(
    1,
  );
});

test("built-in watches cannot be deleted, but another site's own sign-in watch can", async () => {
  await openDoorward();
  await createSite(operator, parseInput(createSiteInput, { slug: "shop" }));
  for (const target of [
    { name: "default" },
    { name: "sign-in" },
    { name: "appeal" },
    { site: "shop", name: "default" },
  ])
    await expect(deleteWatch(operator, target)).rejects.toThrow("is built in");
  await createWatch(operator, input("sign-in", { site: "shop" }));
  await deleteWatch(operator, { site: "shop", name: "sign-in" });
  expect((await listWatches(operator, { siteId: "shop" })).data).toMatchObject([{ name: "default" }]);
});

test("another site's admin neither sees nor changes a site's watches and vetoes", async () => {
  await openDoorward({ config: { conditions: { never: () => false } } });
  await createWatch(operator, input("comments"));
  await castTimes(11, "203.0.113.7");
  const outsider = actingAs("admin", "shop");
  const comments = { site: "default", name: "comments" };
  await expect(listWatches(outsider, DEFAULT)).rejects.toMatchObject(DENIED);
  await expect(recentFailures(outsider, DEFAULT)).rejects.toMatchObject(DENIED);
  await expect(updateWatch(outsider, input("comments", comments))).rejects.toMatchObject(DENIED);
  await expect(deleteWatch(outsider, comments)).rejects.toMatchObject(DENIED);
  await expect(findWatch(outsider, comments)).rejects.toMatchObject({ status: 404 });
  expect((await listVetoes(outsider, DEFAULT)).data).toEqual([]);
  expect((await listVetoes(operator, DEFAULT)).data).toHaveLength(1);
});

test("vetoes are paged, and a failure is found behind any number of them", async () => {
  const paying = ({ ip }: { ip: string }) => {
    if (ip === "203.0.113.1") throw new Error("Billing is down");
    return "A customer";
  };
  await openDoorward({ config: { conditions: { paying } } });
  await watch("default", { limit: 1, window: "1m" });
  for (let host = 1; host <= 27; host++) await castTimes(2, `203.0.113.${host}`);

  const first = await listVetoes(operator, DEFAULT);
  expect(first.data).toHaveLength(25);
  expect(await listVetoes(operator, DEFAULT, { cursor: first.nextCursor! })).toMatchObject({
    data: [{ ip: "203.0.113.2", reason: "A customer" }, { ip: "203.0.113.1" }],
    nextCursor: null,
  });
  expect((await listVetoes(operator, DEFAULT, { failed: true })).data).toMatchObject([
    { reason: "Billing is down" },
  ]);
  expect(await recentFailures(operator, DEFAULT)).toMatchObject([
    { watch: "default", condition: "paying", count: 1 },
  ]);
});

test("a failure is announced for a day, and a veto is kept for 30 days", async () => {
  await openDoorward();
  const veto = { siteId: "default", watch: "default", ip: "203.0.113.7", condition: "paying", failed: true };
  const data = [31, 29, 40, 2].map((days) => ({
    ...veto,
    reason: `${days} days`,
    createdAt: new Date(Date.now() - days * 86_400_000),
  }));
  await transaction((tx) => tx.veto.createMany({ data }));
  await pruneVetoes(new AbortController().signal);
  expect((await listVetoes(operator, DEFAULT)).data.map(({ reason }) => reason)).toEqual([
    "2 days",
    "29 days",
  ]);
  expect(await recentFailures(operator, DEFAULT)).toEqual([]);
});
