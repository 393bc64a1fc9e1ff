import { expect, test } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { authenticate } from "@/lib/identity/authenticate";
import { createKey } from "@/lib/identity/keys/create-key";
import { listKeys, revokeKey } from "@/lib/identity/keys/manage-keys";
import { deleteRole, updateRole } from "@/lib/identity/roles/edit-roles";
import { signInWithPassword } from "@/lib/identity/sign-in/sign-in-with-password";
import { inviteUser, issuePasswordLink, readLink, redeemLink } from "@/lib/identity/users/access-links";
import { deactivateUser, reactivateUser } from "@/lib/identity/users/activation";
import { createUser } from "@/lib/identity/users/create-user";
import { changePassword } from "@/lib/identity/users/passwords";
import { listPeople } from "@/lib/identity/users/people";
import { updateSite, updateSiteInput } from "@/lib/sites/update-site";
import { NO_ORIGIN } from "@/policies";
import { actingAs, operator, watch } from "../../support/in-process";
import { authOf, openSites, outcomeOf, person, role, tokenOf, visitor } from "./people";

const email = "clerk@example.com";
const [OLD, NEW] = ["the old password", "the new password"];

const signIn = (password: string, as = email) =>
  signInWithPassword({ email: as, password }, visitor, NO_ORIGIN);
const sessionIds = async () => (await db().session.findMany()).map(({ id }) => id);

async function signedInClerk() {
  await openSites();
  const { id } = await createUser(operator, { email, role: "viewer", password: OLD });
  const { sessionId } = (await signIn(OLD)) as { sessionId: string };
  return { id, sessionId, auth: await authOf(id, sessionId) };
}

test("an invitation works once, even when it is used twice at once, and not after it has expired", async () => {
  await openSites();
  const token = tokenOf(await inviteUser(operator, { email, role: "viewer" }));
  expect(await signIn("")).toBe("wrong");
  const uses = await Promise.all(
    [NEW, NEW].map((password) => outcomeOf(redeemLink(NO_ORIGIN, { token, password }))),
  );
  expect(uses.toSorted()).toEqual(["done", "not_found"]);
  expect(await signIn(NEW)).toHaveProperty("sessionId");

  const [first, second] = [
    await issuePasswordLink(operator, { id: email }),
    await issuePasswordLink(operator, { id: email }),
  ];
  expect(await readLink(tokenOf(first))).toBeNull();
  expect(await readLink(tokenOf(second))).toMatchObject({ purpose: "reset" });
  await transaction((tx) => tx.accessLink.updateMany({ data: { expiresAt: new Date(Date.now() - 1) } }));
  expect(await readLink(tokenOf(second))).toBeNull();
});

test("changing a password ends the other sign-ins and any link, and a reset ends every sign-in", async () => {
  const { id, auth, sessionId } = await signedInClerk();
  await signIn(OLD);
  const link = await issuePasswordLink(operator, { id });
  await changePassword(auth, { current: OLD, password: NEW }, visitor);
  expect(await sessionIds()).toEqual([sessionId]);
  expect(await readLink(tokenOf(link))).toBeNull();
  expect(await signIn(OLD)).toBe("wrong");

  await redeemLink(NO_ORIGIN, { token: tokenOf(await issuePasswordLink(operator, { id })), password: OLD });
  expect(await sessionIds()).toEqual([]);
});

test("guessing the current password counts on the sign-in watch", async () => {
  const { auth } = await signedInClerk();
  await watch("sign-in", { limit: 1, window: "10m" });
  const change = (current: string) => outcomeOf(changePassword(auth, { current, password: NEW }, visitor));
  expect([await change("one"), await change("two"), await change(OLD)]).toEqual([
    "invalid_input",
    "invalid_input",
    "too_many_attempts",
  ]);
  expect(await signIn(OLD)).toBe("too_many_attempts");
});

test("a deactivation ends sign-ins for good, and failed sign-ins are audited without what was typed", async () => {
  const { id } = await signedInClerk();
  await deactivateUser(operator, { id });
  expect(await signIn(OLD)).toBe("wrong");
  await reactivateUser(operator, { id });
  expect(await sessionIds()).toEqual([]);
  await signIn(NEW);
  await signIn(OLD, "my.password@typed.here");

  const events = await db().auditEvent.findMany({ where: { outcome: "refused" }, orderBy: { id: "asc" } });
  expect(events.map(({ details }) => details)).toMatchObject(
    ["deactivated", "wrong_password", "unknown_email"].map((reason) => ({ reasons: [reason] })),
  );
  expect(JSON.stringify(await db().auditEvent.findMany())).not.toMatch(/the (old|new) password|typed\.here/);
});

test("an edit of a role and a revocation reach a key at once", async () => {
  await openSites();
  await role("robot", ["addresses.check"]);
  const key = await createKey(operator, { name: "robot", role: "robot" });
  const caller = () => authenticate({ authorization: `Bearer ${key}` });
  await updateRole(operator, { name: "robot", permissions: ["gate.call"] });
  expect((await caller()).subject.roles).toMatchObject([{ permissions: ["gate.call"] }]);
  expect(await outcomeOf(deleteRole(operator, { name: "robot" }))).toBe("in_use");

  expect((await listKeys(operator))[0]).not.toHaveProperty("hash");
  await revokeKey(operator, { id: key.slice(0, 9) });
  expect(await outcomeOf(caller())).toBe("invalid_token");
  expect(await outcomeOf(deleteRole(operator, { name: "robot" }))).toBe("done");
  expect(JSON.stringify(await db().auditEvent.findMany())).not.toContain(key);
});

test("built-in roles are fixed, and a role holds only permissions that exist", async () => {
  await openSites();
  expect(await outcomeOf(updateRole(operator, { name: "viewer", permissions: ["reports.clear"] }))).toBe(
    "built_in",
  );
  expect(await outcomeOf(deleteRole(operator, { name: "client" }))).toBe("built_in");
  await expect(role("admin", ["reports.read"])).rejects.toThrow("already exists");
  expect(() => role("odd", ["everything"])).toThrow("does not exist");
  expect(await outcomeOf(role("own", ["reports.read"], actingAs("admin", "shop")))).toBe(
    "missing_permission",
  );
});

test("the list of users comes in pages that miss nobody", async () => {
  await openSites();
  for (let n = 0; n < 53; n++) await person(`user${n}`);
  const first = await listPeople(operator, {});
  const second = await listPeople(operator, { cursor: first.nextCursor! });
  expect(new Set([...first.people, ...second.people].map(({ id }) => id)).size).toBe(53);
  expect(second.nextCursor).toBeNull();
});

test("a site's admin edits that site alone", async () => {
  await openSites();
  const edit = (site: string) =>
    updateSite(
      actingAs("admin", "shop"),
      parseInput(updateSiteInput, { site, name: "New", abuserUrl: "https://example.com/u/{id}" }),
    );
  expect([await outcomeOf(edit("shop")), await outcomeOf(edit("blog"))]).toEqual([
    "done",
    "missing_permission",
  ]);
  expect(await db().site.findMany({ where: { name: "New" } })).toMatchObject([
    { id: "shop", abuserUrl: "https://example.com/u/{id}" },
  ]);
});

test.each([
  "javascript:alert(1)//{id}",
  "//example.com/{id}",
  "https://example.com/users",
  "https://{id}/",
  "https://example.com{id}/{id}",
  "https:///{id}",
  "https://user:secret@example.com/{id}",
])("%s is refused as an abuser link", (abuserUrl) => {
  expect(() => parseInput(updateSiteInput, { site: "shop", name: "Shop", abuserUrl })).toThrow(
    /^abuserUrl: must/,
  );
});
