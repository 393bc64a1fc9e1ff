import { expect, test } from "vitest";
import { transaction } from "@/lib/db";
import { everyPage, PAGE_SIZE } from "@/lib/db/paging";
import { pageOfKeys } from "@/lib/identity/keys/manage-keys";
import { choicesFor, listRoles } from "@/lib/identity/roles/list-roles";
import { chosenSite, pageOfSites } from "@/lib/sites/list-sites";
import { switcherSites } from "@/lib/sites/switcher-sites";
import { listAllowRules } from "@/lib/spam/allow/allow-rules";
import { listWatches } from "@/lib/spam/watches/find-watches";
import { BUILT_IN_ROLES } from "@/policies/permissions";
import { openDoorward, operator } from "../../support/in-process";
import { person } from "../identity/people";

const names = (count: number) => Array.from({ length: count }, (_, n) => `n${String(n).padStart(4, "0")}`);
const site = { siteId: "default" };

async function walk(read, column: string) {
  const rows = await everyPage<object, unknown>(async (cursor) => {
    const page = await read(cursor);
    expect(page.data.length).toBeLessThanOrEqual(PAGE_SIZE);
    return page;
  });
  return rows.map((row) => row[column]);
}

test("each list gives every row once and in order, a page at a time", async () => {
  await openDoorward();
  // With 98 watches, a page ends between Doorward's own two.
  const all = names(98);
  await transaction(async (tx) => {
    await tx.role.createMany({ data: all.map((name) => ({ name })) });
    await tx.watch.createMany({ data: all.map((name) => ({ ...site, name, limit: 1, windowSeconds: 1 })) });
    await tx.allowRule.createMany({
      data: all.map((note, n) => ({ ...site, note, ip: `192.0.2.${n}`, createdBy: "" })),
    });
    const key = { prefix: "", roleName: "client", createdBy: "" };
    await tx.apiKey.createMany({
      data: all.map((id, n) => ({ ...key, id, name: id, hash: id, revokedAt: n < 30 ? null : new Date() })),
    });
  });
  expect(await walk((cursor) => listRoles(operator, cursor), "name")).toEqual([
    ...Object.keys(BUILT_IN_ROLES),
    ...all,
  ]);
  expect(await walk((cursor) => listWatches(operator, site, cursor), "name")).toEqual([
    "default",
    ...all,
    "appeal",
    "sign-in",
  ]);
  expect(await walk((cursor) => listAllowRules(operator, site, { cursor }), "note")).toEqual(
    all.toReversed(),
  );
  expect(await walk((cursor) => pageOfKeys(operator, cursor), "id")).toEqual(
    [...all.slice(30), ...all.slice(0, 30)].toReversed(),
  );
});

test("with 1,001 sites, no list or field holds them all, and each is in reach", async () => {
  await openDoorward();
  const all = names(1000);
  await transaction((tx) => tx.site.createMany({ data: all.map((id) => ({ id, name: id })) }));
  expect(await walk((cursor) => pageOfSites(operator, { cursor }), "id")).toEqual(["default", ...all]);
  expect((await pageOfSites(operator, { q: "N0999" })).data).toMatchObject([{ id: "n0999" }]);
  expect((await choicesFor(operator, "grant.create")).sites).toMatchObject({
    more: true,
    options: { length: 50 },
  });

  const { auth } = await person("agency", "client@n0000", ...all.slice(1).map((id) => `viewer@${id}`));
  expect(await chosenSite(auth, {})).toEqual({ siteId: "n0001" });
  expect(await walk((cursor) => pageOfSites(auth, { cursor }), "id")).toEqual(all);
  const { sites, more } = await switcherSites(auth, ["n0999", "default", "no slug"]);
  expect([sites.map(({ id }) => id), more]).toEqual([["n0999", ...all.slice(0, 20)], true]);
});
