import { containsText, db } from "@/lib/db";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { isPermission } from "@/policies/permissions";
import type { Subject } from "@/policies/subject";

type Reads = (siteId: string, rule?: "spamReport.readAddress" | "spamReport.reviewAppeal") => boolean;

/**
 * On which sites a recipient may be mailed full addresses, as of now. An email that belongs to an account sees what
 * the account does. Any other was named by the operator or by someone who may read addresses.
 */
export async function readsAddresses(recipient: string): Promise<Reads> {
  const accounts = await accountsOf([recipient, recipient.replace(/\+[^@]*@/, "@")]);
  const readers = accounts.map((subject) => authorizerFor({ subject, origin: NO_ORIGIN }));
  return (siteId, rule = "spamReport.readAddress") =>
    readers.length === 0 || readers.some((auth) => auth.can(rule, { siteId }));
}

/** Null for a deactivated one. A provider's email claim counts only where no account has the email as its own. */
async function accountsOf(emails: string[]): Promise<(Subject | null)[]> {
  const include = { grants: true };
  let users = await db().user.findMany({ where: { email: { in: emails } }, include });
  if (users.some(({ email }) => email === emails[0]))
    users = users.filter(({ email }) => email === emails[0]);
  if (users.length === 0) {
    const where = { OR: emails.map((email) => ({ claimedEmail: containsText(email) })) };
    users = (await db().user.findMany({ where, include })).filter(({ claimedEmail }) =>
      emails.includes(claimedEmail!.toLowerCase()),
    );
  }
  return Promise.all(
    users.map(async ({ id, active, grants, providerRoles }) => {
      const vouched = ((providerRoles ?? []) as string[]).map((roleName) => ({ roleName, siteId: null }));
      const held = [...grants, ...vouched];
      const names = [...new Set(held.map(({ roleName }) => roleName))];
      const rows = await db().rolePermission.findMany({ where: { roleName: { in: names } } });
      const roles = held.map(({ roleName, siteId }) => ({
        role: roleName,
        siteId,
        permissions: rows
          .filter((row) => row.roleName === roleName)
          .map(({ permission }) => permission)
          .filter(isPermission),
      }));
      return active ? { kind: "user", id, label: id, siteId: null, roles } : null;
    }),
  );
}
