import { db } from "@/lib/db";
import type { Decision } from "@/lib/kit/policy";
import type { Auth } from "@/policies";
import { isPermission, type Permission } from "@/policies/permissions";
import { holds, type Subject } from "@/policies/subject";

const NAMED_ROLES = 6;

/** What would turn a refusal around. */
export interface Remedy {
  missing: Permission[];
  /** A role on one site would not do. */
  everywhere: boolean;
  /** The first few that hold all of `missing`. */
  roles: string[];
  moreRoles: boolean;
}

/** The words of a refusal that name permissions: all that the rule asks for, whether held or not. */
function wordsOf({ reasons }: Decision): string[] {
  return reasons.flatMap(({ code, details }) => {
    if (code === "cannot_list_reports") return ["reports.read"];
    const { permission, permissions } = (details ?? {}) as { permission?: string; permissions?: string[] };
    return permission?.split(" ") ?? permissions ?? [];
  });
}

/** Finds the remedy for each of a user's refusals on a site. Only someone who may list roles is told of custom ones. */
export function remediesFor(
  auth: Auth,
  user: Subject | null,
  siteId: string,
): (refusal: Decision) => Promise<Remedy | undefined> {
  const asked = new Map<string, Promise<{ name: string }[]>>();
  const holdersOf = (missing: Permission[]): Promise<{ name: string }[]> =>
    db().role.findMany({
      where: {
        AND: missing.map((permission) => ({ permissions: { some: { permission } } })),
        ...(!auth.can("role.list") && { builtIn: true }),
      },
      orderBy: [{ builtIn: "desc" }, { name: "asc" }],
      select: { name: true },
      take: NAMED_ROLES + 1,
    });

  return async (refusal) => {
    const words = wordsOf(refusal);
    const lackedOn = (place: string | null): Permission[] =>
      [...new Set(words)]
        .filter(isPermission)
        .filter((permission) => user && !holds(user, permission, place));
    // A rule that refuses someone who holds all that it names on this site wants it on every site.
    const everywhere = words.includes("everywhere") || lackedOn(siteId).length === 0;
    const missing = lackedOn(everywhere ? null : siteId);
    if (missing.length === 0) return undefined;
    const key = missing.join();
    if (!asked.has(key)) asked.set(key, holdersOf(missing));
    const roles = (await asked.get(key)!).map(({ name }) => name);
    return { missing, everywhere, roles: roles.slice(0, NAMED_ROLES), moreRoles: roles.length > NAMED_ROLES };
  };
}
