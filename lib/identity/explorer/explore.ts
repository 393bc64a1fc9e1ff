import { z } from "zod";
import { deployment } from "@/lib/config/deployment";
import * as field from "@/lib/config/fields";
import { db, type Prisma } from "@/lib/db";
import { type Options, optionsOf, readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import type { Explanation } from "@/lib/kit/policy";
import { findReport } from "@/lib/spam/reports/find-report";
import { siteOptions } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { DEFAULT_SITE } from "@/lib/sites/built-in";
import { type Auth, authorizerFor, NO_ORIGIN } from "@/policies";
import type { HeldRole, Subject } from "@/policies/subject";
import { loadPeople, type Person } from "../users/people";
import { labelOf } from "../users/user-subject";
import { remediesFor, type Remedy } from "./remedies";
import { samplesOn } from "./samples";

export const exploreInput = z.object({
  site: field.optional(field.slug),
  /** An id or an email. */
  user: field.optional(field.text(254)),
  report: field.optional(field.text(20)),
});

export interface Exploration {
  user: Pick<Person, "id" | "label" | "status">;
  /** A report's own site takes the place of the one that was asked for. */
  siteId: string;
  roles: HeldRole[];
  /** The deployment's `authorize` hook needs a request, so it was not asked. */
  hookSkipped: boolean;
  groups: {
    title: string;
    note: string | undefined;
    rules: (Explanation & { rule: string; remedy: Remedy | undefined })[];
  }[];
}

/** The sites that the caller may explore. */
export function explorableSites(auth: Auth): Promise<Options> {
  return siteOptions(auth, (siteId) => auth.can("access.explore", { siteId }));
}

export async function exploredSite(
  auth: Auth,
  { site }: { site?: string | undefined },
): Promise<{ siteId: string }> {
  return { siteId: site ?? (await explorableSites(auth)).options[0]?.value ?? DEFAULT_SITE };
}

/** Who may explore only some sites sees only those sites' users. */
function inReach(auth: Auth): Prisma.UserWhereInput {
  return auth.can("access.explore", { siteId: null })
    ? {}
    : { grants: { some: auth.scope("access.explore") } };
}

/** Where there are more than a select holds, an email is what someone would type. */
export async function explorableUsers(auth: Auth): Promise<Options> {
  const page = await readPage(
    (take) => db().user.findMany({ where: inReach(auth), orderBy: { id: "asc" }, take }),
    ({ id }) => id,
  );
  const { options, more } = optionsOf(page, (user) => ({
    value: page.nextCursor === null ? user.id : (user.email ?? user.id),
    label: labelOf(user),
  }));
  return { options: options.toSorted((a, b) => a.label.localeCompare(b.label)), more };
}

/** Asks every rule as the user, through the same policies that judge their requests. */
export async function exploreAccess(
  auth: Auth,
  asked: { siteId: string; user: string; report?: string | undefined },
): Promise<Exploration> {
  const report = asked.report ? await findReport(auth, { id: asked.report }) : undefined;
  const { siteId } = await auth.authorize("access.explore", { siteId: report?.siteId ?? asked.siteId });
  await requireSite(siteId);
  const [person] = await loadPeople(db(), {
    where: { ...inReach(auth), OR: [{ id: asked.user }, { email: asked.user.toLowerCase() }] },
  });
  if (!person) throw new NotFoundError("There is no such user.");

  // A trace names the sites of the user's grants, so the grants of sites that the caller may not explore stay out.
  const roles = person.roles.filter(
    (held) => held.siteId === null || auth.can("access.explore", { siteId: held.siteId }),
  );
  const hookSkipped = deployment().authorize !== undefined;
  const theirs = authorizerOf(person, roles, hookSkipped);
  const remedyFor = remediesFor(auth, theirs.context.subject, siteId);

  const groups = Object.entries(samplesOn(siteId, person.id, report)).map(
    async ([policy, { title, note, record }]) => {
      const names = theirs.rules().filter((rule) => rule.startsWith(`${policy}.`));
      const rules = names.map(async (rule) => {
        const answer = await theirs.explain(rule, record as never);
        return { rule, ...answer, remedy: await remedyFor(answer) };
      });
      return { title, note, rules: await Promise.all(rules) };
    },
  );
  const { id, label, status } = person;
  return { user: { id, label, status }, siteId, roles, hookSkipped, groups: await Promise.all(groups) };
}

function authorizerOf(person: Person, roles: HeldRole[], hookSkipped: boolean): Auth {
  const origin = NO_ORIGIN;
  if (person.status === "deactivated") return authorizerFor({ subject: null, origin });
  const whole: Subject = {
    kind: "user",
    id: person.id,
    label: person.label,
    siteId: null,
    roles: person.roles,
    hasPassword: person.email !== null,
  };
  const admitted = hookSkipped || authorizerFor({ subject: whole, origin }).can("spamReport.list");
  return authorizerFor({
    subject: { ...whole, roles },
    origin,
    refusal: admitted ? undefined : "cannot_list_reports",
  });
}
