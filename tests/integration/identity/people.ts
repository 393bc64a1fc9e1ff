import { parseAddress } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { createRole, roleInput } from "@/lib/identity/roles/edit-roles";
import { userSubject, WITH_GRANTS } from "@/lib/identity/users/user-subject";
import { createSite } from "@/lib/sites/create-site";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { openDoorward, operator } from "../../support/in-process";

export const visitor = { address: parseAddress("203.0.113.7")!, isProxy: false };

/** An installation with the sites shop and blog. */
export async function openSites(options?: Parameters<typeof openDoorward>[0]) {
  await openDoorward(options);
  for (const slug of ["shop", "blog"]) await createSite(operator, { slug });
}

/** The authorizer that this user's next request would get. */
export async function authOf(id: string, sessionId?: string) {
  const subject = await userSubject(await db().user.findUniqueOrThrow({ where: { id }, ...WITH_GRANTS }));
  return authorizerFor({ subject: subject && { ...subject, sessionId }, origin: NO_ORIGIN });
}

/** A user with roles such as `admin` or `admin@shop`. Hashing a password is slow, so none works. */
export async function person(name: string, ...roles: string[]) {
  const email = `${name}@example.com`;
  const create = roles.map((held) => ({ roleName: held.split("@")[0]!, siteId: held.split("@")[1] }));
  const { id } = await transaction((tx) =>
    tx.user.create({ data: { email, passwordHash: "none", grants: { create } } }),
  );
  return { id, email, auth: await authOf(id) };
}

export const role = (name: string, permissions: string[], auth = operator) =>
  createRole(auth, parseInput(roleInput, { name, permissions }));

export const tokenOf = (link: string | null) => link!.split("token=")[1]!;

/** The code of the first reason, or of the error; `done` when it went through. */
export const outcomeOf = (work: Promise<unknown>) =>
  work.then(
    () => "done",
    (error) => error.decision?.reasons[0].code ?? error.code ?? error,
  );
