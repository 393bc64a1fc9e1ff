import { expect, test } from "vitest";
import { db } from "@/lib/db";
import { updateRole } from "@/lib/identity/roles/edit-roles";
import { inviteUser, readLink } from "@/lib/identity/users/access-links";
import { deactivateUser } from "@/lib/identity/users/activation";
import { revokeRole } from "@/lib/identity/users/grants";
import { operator } from "../../support/in-process";
import { openSites, person, role, tokenOf } from "./people";

test("a link ends with the last role that let its maker manage the user", async () => {
  await openSites();
  const [shop, boss] = [await person("shop", "admin@shop"), await person("boss", "admin")];
  async function survives({ auth }: typeof shop, email: string) {
    const link = await inviteUser(auth, { email, role: "viewer", site: "shop" });
    await revokeRole(auth, { id: email, role: "viewer", site: "shop" });
    return (await readLink(tokenOf(link))) !== null;
  }
  expect([await survives(shop, "a@example.com"), await survives(boss, "b@example.com")]).toEqual([
    false,
    true,
  ]);
});

test.for<[string, (maker: { id: string }) => Promise<unknown>, number]>([
  ["is deactivated", (maker) => deactivateUser(operator, maker), 0],
  ["loses the role", ({ id }) => revokeRole(operator, { id, role: "desk", site: "shop" }), 0],
  [
    "has a role that is narrowed",
    () => updateRole(operator, { name: "desk", permissions: ["reports.read"] }),
    0,
  ],
  ["loses another role", ({ id }) => revokeRole(operator, { id, role: "viewer", site: "blog" }), 1],
])("an offer lasts only while its maker could make it: the maker %s", async ([, change, left]) => {
  await openSites();
  await role("desk", ["reports.read", "users.manage"]);
  const [maker, { email }] = [await person("maker", "desk@shop", "viewer@blog"), await person("roleless")];
  await inviteUser(maker.auth, { email, role: "desk", site: "shop", grantIfExists: true });
  await change(maker);
  expect(await db().roleOffer.count({ where: { siteId: "shop" } })).toBe(left);
  const audited = { action: "grant.cancelOffer", siteId: "shop" };
  expect(await db().auditEvent.count({ where: audited })).toBe(1 - left);
});
