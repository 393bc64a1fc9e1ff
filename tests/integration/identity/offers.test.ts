import { expect, test } from "vitest";
import { db } from "@/lib/db";
import { admit } from "@/lib/identity/sign-in/admit";
import { inviteUser, issuePasswordLink, redeemLink } from "@/lib/identity/users/access-links";
import { deactivateUser } from "@/lib/identity/users/activation";
import { grantRole } from "@/lib/identity/users/grants";
import { acceptOffer, declineOffer, listOffers, withdrawOffer } from "@/lib/identity/users/offers";
import { NO_ORIGIN } from "@/policies";
import { operator } from "../../support/in-process";
import { authOf, openSites, outcomeOf, person, role, tokenOf } from "./people";

const rolesOf = async ({ id }) =>
  (await authOf(id)).context.subject!.roles.map(({ role, siteId }) => `${role}@${siteId}`).sort();

/** The admin of shop offers a role there to an account that holds these. */
async function offerTo(...roles: string[]) {
  const [shop, holder] = [await person("shop", "admin@shop"), await person("holder", ...roles)];
  await inviteUser(shop.auth, { email: holder.email, role: "viewer", site: "shop", grantIfExists: true });
  return { shop, holder, offer: (await listOffers(holder.auth, "roleOffer.answer")).data[0]! };
}

test("an account without a role comes into a site admin's reach only when its holder accepts", async () => {
  await openSites();
  const { shop, holder, offer } = await offerTo();
  expect(await rolesOf(holder)).toEqual([]);
  expect(await outcomeOf(issuePasswordLink(shop.auth, holder))).toBe("not_found");
  expect(await outcomeOf(acceptOffer(shop.auth, offer))).toBe("not_found");

  const user = await db().user.findUniqueOrThrow({ where: { id: holder.id } });
  await acceptOffer(
    await admit({ user, subject: holder.auth.context.subject! }, new Headers(), NO_ORIGIN),
    offer,
  );
  expect(await rolesOf(holder)).toEqual(["viewer@shop"]);
  expect(await outcomeOf(issuePasswordLink(shop.auth, holder))).toBe("done");
});

test("another site's admin keeps their user, and cannot gain the offered role by a reset", async () => {
  await openSites();
  const { holder, offer } = await offerTo("viewer@blog");
  const blog = await person("blog", "admin@blog");
  const token = tokenOf(await issuePasswordLink(blog.auth, holder));
  await redeemLink(NO_ORIGIN, { token, password: "a made-up password" });
  expect(await outcomeOf(acceptOffer(holder.auth, offer))).toBe("not_found");
  expect(await outcomeOf(deactivateUser(blog.auth, holder))).toBe("done");
});

test.each(["declined", "withdrawn"])("an offer that is %s gives nothing", async (how) => {
  await openSites();
  const { shop, holder, offer } = await offerTo("viewer@blog");
  expect(await outcomeOf(withdrawOffer((await person("blog", "admin@blog")).auth, offer))).toBe("not_found");
  await (how === "declined" ? declineOffer(holder.auth, offer) : withdrawOffer(shop.auth, offer));
  expect(await outcomeOf(acceptOffer(holder.auth, offer))).toBe("not_found");
  expect(await rolesOf(holder)).toEqual(["viewer@blog"]);
});

test("a grant holds at once where it changes nobody's power, or comes from an admin of everything", async () => {
  await openSites();
  const [{ auth }, { id }] = [await person("shop", "admin@shop"), await person("clerk", "viewer@shop")];
  expect(await grantRole(auth, { id, role: "moderator", site: "shop" })).toBe("granted");
  await role("desk", ["reports.read", "users.manage"]);
  expect(await grantRole(auth, { id, role: "admin", site: "shop" })).toBe("offered");
  expect(await grantRole(operator, { id, role: "admin", site: "shop" })).toBe("granted");
  expect(await db().roleOffer.count()).toBe(0);
});
