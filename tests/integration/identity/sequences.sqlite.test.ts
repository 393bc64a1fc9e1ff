import fc from "fast-check";
import { expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { inviteUser, issuePasswordLink } from "@/lib/identity/users/access-links";
import { deactivateUser, reactivateUser } from "@/lib/identity/users/activation";
import { grantRole, revokeRole } from "@/lib/identity/users/grants";
import { loadPeople } from "@/lib/identity/users/people";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { authOf, openSites, outcomeOf, person, role } from "./people";

const CAST = {
  shop: ["admin@shop"],
  blog: ["admin@blog", "viewer@shop"],
  both: ["admin@shop", "admin@blog"],
  desk: ["desk"],
  boss: ["admin"],
  clerk: ["viewer@shop"],
  writer: ["viewer@blog"],
  roleless: [],
};
const emails = (...names: string[]) => fc.constantFrom(...names.map((name) => `${name}@example.com`));

const CALLS = {
  grant: (auth, { target, role, site }) => grantRole(auth, { id: target, role, site }),
  invite: (auth, { target, role, site }) =>
    inviteUser(auth, { email: target, role, site, grantIfExists: true }),
  // One that the account holds, or hardly any call would go through.
  revoke: async (auth, { target, role, site }) => {
    const held = await db().grant.findMany({ where: { user: { email: target } } });
    const grant = held.find(({ siteId }) => siteId === (site ?? null)) ?? held[0];
    return revokeRole(auth, { id: target, role: grant?.roleName ?? role, site: grant?.siteId ?? undefined });
  },
  reset: (auth, { target }) => issuePasswordLink(auth, { id: target }),
  deactivate: (auth, { target }) => deactivateUser(auth, { id: target }),
  reactivate: (auth, { target }) => reactivateUser(auth, { id: target }),
};

const step = fc.record({
  call: fc.constantFrom("invite", "grant", ...Object.keys(CALLS)),
  actor: emails("shop", "blog", "both", "desk", "boss"),
  target: emails(...Object.keys(CAST), "newcomer"),
  role: fc.constantFrom("viewer", "desk", "moderator", "admin"),
  site: fc.constantFrom("shop", "blog", undefined),
});

/** For each account, who can take it over. */
async function managers(): Promise<Map<string, string[]>> {
  const people = await loadPeople(db(), {});
  const active = people
    .filter(({ status }) => status !== "deactivated")
    .map(({ id, label, roles }) =>
      authorizerFor({ subject: { kind: "user", id, label, siteId: null, roles }, origin: NO_ORIGIN }),
    );
  return new Map(
    people.map((account) => [
      account.label,
      active
        .filter((auth) => auth.can("user.show", account) && auth.can("user.reactivate", account))
        .map((auth) => auth.context.subject!.label),
    ]),
  );
}

test("no sequence of calls earns power over an account, or takes it from someone out of the caller's reach", async () => {
  await openSites();
  await role("desk", ["reports.read", "users.manage"]);
  const done = new Set();
  const holds = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 8 }), async (steps) => {
    await transaction((tx) => tx.user.deleteMany());
    for (const [name, roles] of Object.entries(CAST)) await person(name, ...roles);
    let before = await managers();
    for (const { call, actor, ...input } of steps) {
      const { id } = await db().user.findUniqueOrThrow({ where: { email: actor } });
      const outcome = await outcomeOf(CALLS[call](await authOf(id), input));
      expect(outcome).toBeTypeOf("string");
      if (outcome === "done") done.add(call);
      const after = await managers();
      const managed = (account: string) => before.get(account)?.includes(actor) ?? true;
      for (const [account, had] of before) {
        // What holders do to their own account, they agree to.
        if (account === actor) continue;
        const has = after.get(account)!;
        if (!managed(account)) expect(has, `who manages ${account}`).not.toContain(actor);
        // An account that has lost its last role is no site's any more.
        if (call === "revoke" && !(await db().grant.findFirst({ where: { user: { email: account } } })))
          continue;
        const lost = had.filter((manager) => !has.includes(manager) && !managed(manager));
        // A site's admin may take anyone's role on that site, and with it what the role let them do.
        const demoted = call === "revoke" ? input.target : null;
        expect(
          lost.filter((manager) => manager !== demoted),
          `who lost ${account}`,
        ).toEqual([]);
      }
      for (const { user, issuedBy } of await db().accessLink.findMany({ include: { user: true } })) {
        const maker = await db().user.findUniqueOrThrow({ where: { id: issuedBy! } });
        expect(after.get(user!.email!), `who may hold a link of ${user!.email}`).toContain(maker.email);
      }
      before = after;
    }
  });
  await fc.assert(holds, { numRuns: 40, endOnFailure: true });
  expect([...done]).toEqual(expect.arrayContaining(["grant", "invite", "reset", "revoke"]));
}, 120_000);
