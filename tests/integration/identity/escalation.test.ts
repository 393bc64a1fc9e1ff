import { expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { createKey } from "@/lib/identity/keys/create-key";
import { listKeys, revokeKey } from "@/lib/identity/keys/manage-keys";
import { deleteRole, updateRole } from "@/lib/identity/roles/edit-roles";
import { choicesFor } from "@/lib/identity/roles/list-roles";
import { inviteUser, issuePasswordLink, readLink, redeemLink } from "@/lib/identity/users/access-links";
import { deactivateUser, reactivateUser } from "@/lib/identity/users/activation";
import { grantRole, revokeRole } from "@/lib/identity/users/grants";
import { resetPassword } from "@/lib/identity/users/passwords";
import { listPeople, visibleGrants } from "@/lib/identity/users/people";
import { NO_ORIGIN } from "@/policies";
import { operator } from "../../support/in-process";
import { openSites, outcomeOf, person, role, tokenOf } from "./people";

const password = "a made-up password";

test("a site's admin gives roles, invitations and keys on that site and nowhere else", async () => {
  await openSites();
  const { auth } = await person("owner", "admin@shop");
  const { id } = await person("clerk", "viewer@shop");
  for (const [site, expected] of [
    ["shop", "done"],
    ["blog", "missing_permission"],
    ["no-such-site", "missing_permission"],
    [undefined, "missing_permission"],
  ] as const) {
    expect(await outcomeOf(grantRole(auth, { id, role: "admin", site }))).toBe(expected);
    expect(await outcomeOf(inviteUser(auth, { email: "new@example.com", role: "admin", site }))).toBe(
      expected,
    );
    expect(await outcomeOf(createKey(auth, { name: "key", role: "admin", site }))).toBe(expected);
  }
  expect(await choicesFor(auth, "grant.create")).toMatchObject({
    sites: { options: [{ value: "shop" }] },
    everywhere: false,
  });
});

test("managing users, keys and roles does not let someone hand out or take away what they lack", async () => {
  await openSites();
  await role("desk", ["reports.read", "users.manage", "keys.manage", "roles.manage"]);
  await role("cleaner", ["reports.clear"]);
  const { auth, id } = await person("desk", "desk");
  const moderator = await person("moderator", "moderator");
  const refused = [
    () => grantRole(auth, { id, role: "admin" }),
    () => inviteUser(auth, { email: "new@example.com", role: "moderator" }),
    () => createKey(auth, { name: "key", role: "client" }),
    () => role("wider", ["reports.clear"], auth),
    () => updateRole(auth, { name: "desk", permissions: ["reports.read", "audit.read"] }),
    () => updateRole(auth, { name: "cleaner", permissions: ["reports.read"] }),
    () => deleteRole(auth, { name: "cleaner" }),
  ];
  for (const attempt of refused) expect(await outcomeOf(attempt())).toBe("exceeds_own");
  expect(await outcomeOf(revokeRole(auth, { id: moderator.id, role: "moderator" }))).toBe("holds_more");
  expect(await outcomeOf(issuePasswordLink(auth, moderator))).toBe("holds_more");
  expect((await choicesFor(auth, "apiKey.create")).roles.options.map(({ value }) => value)).toEqual([
    "viewer",
    "desk",
  ]);
});

test("a site's admin cannot reset, deactivate or reactivate anyone who holds something elsewhere", async () => {
  await openSites();
  const { auth } = await person("owner", "admin@shop");
  const vouched = await person("vouched", "viewer@shop");
  await transaction((tx) =>
    tx.user.update({ where: { id: vouched.id }, data: { providerRoles: ["admin"] } }),
  );
  const cases = [
    [await person("both", "viewer@shop", "viewer@blog"), "holds_more"],
    [await person("global", "viewer@shop", "viewer"), "holds_more"],
    [vouched, "holds_more"],
    [await person("stranger", "viewer@blog"), "not_found"],
    [await person("clerk", "moderator@shop"), "done"],
  ] as const;
  for (const [{ id }, expected] of cases) {
    expect(await outcomeOf(issuePasswordLink(auth, { id }))).toBe(expected);
    expect(await outcomeOf(resetPassword(auth, { id, password }))).toBe(expected);
    expect(await outcomeOf(deactivateUser(auth, { id }))).toBe(expected);
    expect(await outcomeOf(reactivateUser(auth, { id }))).toBe(expected);
  }
});

test("a site's admin sees that site's users, grants and keys alone", async () => {
  await openSites();
  const { auth } = await person("owner", "admin@shop", "viewer@blog");
  const both = await person("both", "viewer@shop", "moderator@blog", "client");
  await person("stranger", "viewer@blog");
  for (const site of ["shop", "blog", undefined])
    await createKey(operator, { name: `for ${site}`, role: "client", site });

  const { people } = await listPeople(auth, {});
  expect(people.map(({ label }) => label)).toEqual(["owner@example.com", "both@example.com"]);
  expect(visibleGrants(auth, people[1]!).grants).toMatchObject([{ role: "viewer", siteId: "shop" }]);
  expect((await listPeople(auth, { q: "stranger" })).people).toEqual([]);
  expect(await outcomeOf(revokeRole(auth, { id: both.id, role: "moderator", site: "blog" }))).toBe(
    "missing_permission",
  );
  expect(await listKeys(auth)).toMatchObject([{ name: "for shop" }]);
  for (const key of await listKeys(operator))
    expect(await outcomeOf(revokeKey(auth, key))).toBe(key.siteId === "shop" ? "done" : "not_found");
});

test("inviting an email that has an account gives no link, and offers the role only when asked to", async () => {
  await openSites();
  const { auth } = await person("owner", "admin@shop");
  const boss = await person("boss", "admin");
  const invite = (grantIfExists = true) =>
    inviteUser(auth, { email: boss.email, role: "viewer", site: "shop", grantIfExists });
  await expect(invite(false)).rejects.toThrow("already has an account");
  expect(await invite()).toBeNull();
  expect(await db().accessLink.count()).toBe(0);
  await invite();
  expect(await db().roleOffer.count({ where: { userId: boss.id } })).toBe(1);
  expect(await outcomeOf(issuePasswordLink(auth, boss))).toBe("not_found");
});

test("a link ends once its user holds more than its maker, or its maker holds less", async () => {
  await openSites();
  await role("helper", ["reports.read"]);
  await role("desk", ["reports.read", "users.manage"]);
  const boss = await person("boss", "admin");
  let made = 0;
  async function survives(
    makersRole: string,
    change: (id: string, maker: { id: string }) => Promise<unknown>,
  ) {
    const maker = await person(`maker${++made}`, `${makersRole}@shop`);
    const email = `new${made}@example.com`;
    const token = tokenOf(await inviteUser(maker.auth, { email, role: "helper", site: "shop" }));
    await change(email, maker);
    return (await outcomeOf(redeemLink(NO_ORIGIN, { token, password }))) === "done";
  }

  expect(await survives("admin", (id) => grantRole(boss.auth, { id, role: "moderator", site: "shop" }))).toBe(
    true,
  );
  expect(await survives("admin", (id) => grantRole(boss.auth, { id, role: "admin" }))).toBe(false);
  expect(await survives("admin", (id) => grantRole(operator, { id, role: "viewer", site: "blog" }))).toBe(
    false,
  );
  expect(
    await survives("admin", (email) => inviteUser(boss.auth, { email, role: "admin", grantIfExists: true })),
  ).toBe(false);
  expect(
    await survives("admin", (_, { id }) => revokeRole(boss.auth, { id, role: "admin", site: "shop" })),
  ).toBe(false);
  expect(await survives("admin", (_, maker) => deactivateUser(boss.auth, maker))).toBe(false);
  const edit = (name: string, permissions: ("reports.read" | "audit.read")[]) => () =>
    updateRole(boss.auth, { name, permissions });
  expect(await survives("desk", edit("helper", ["reports.read", "audit.read"]))).toBe(false);
  await edit("helper", ["reports.read"])();
  expect(await survives("desk", edit("desk", ["reports.read"]))).toBe(false);
});

test("a link stays when its own maker gives the user more", async () => {
  await openSites();
  const { auth } = await person("boss", "admin");
  const token = tokenOf(await inviteUser(auth, { email: "new@example.com", role: "viewer" }));
  await grantRole(auth, { id: "new@example.com", role: "admin" });
  expect(await readLink(token)).toMatchObject({ email: "new@example.com", purpose: "invite" });
});

test("nobody deactivates themselves or resets their own password", async () => {
  await openSites();
  const [one] = [await person("one", "admin"), await person("two", "admin")];
  expect(await outcomeOf(deactivateUser(one.auth, one))).toBe("deactivates_self");
  expect(await outcomeOf(issuePasswordLink(one.auth, one))).toBe("resets_self");
});

const demote = (auth: typeof operator, { id }: { id: string }) => revokeRole(auth, { id, role: "admin" });

test.each([
  ["demote each other", demote, demote],
  ["deactivate each other", deactivateUser, deactivateUser],
  ["demote and deactivate each other", demote, deactivateUser],
])("when two admins %s at once, one of them stays", async (_, first, second) => {
  await openSites();
  const [one, two] = [await person("one", "admin"), await person("two", "admin")];
  const outcomes = await Promise.all([first(one.auth, two), second(two.auth, one)].map(outcomeOf));
  expect(outcomes.toSorted()).toEqual(["done", "last_admin"]);
  expect(await db().user.count({ where: { active: true, grants: { some: { roleName: "admin" } } } })).toBe(1);
});

test("an invited admin, a deactivated one and one of a single site do not replace the last admin", async () => {
  await openSites();
  const boss = await person("boss", "admin");
  await person("owner", "admin@shop");
  await deactivateUser(operator, await person("gone", "admin"));
  const token = tokenOf(await inviteUser(operator, { email: "next@example.com", role: "admin" }));
  expect(await outcomeOf(demote(boss.auth, boss))).toBe("last_admin");
  expect(await outcomeOf(deactivateUser(operator, boss))).toBe("last_admin");
  await redeemLink(NO_ORIGIN, { token, password });
  expect(await outcomeOf(demote(boss.auth, boss))).toBe("done");
});
