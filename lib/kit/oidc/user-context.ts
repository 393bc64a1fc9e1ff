/*
 * const context = createUserContext(claims, {
 *   roleMap: { "shop-staff": "moderator" },
 *   resourceClients: ["shop"],
 *   permissionsOf: (role) => permissionsByRole.get(role),
 *   user: await findUser(issuer, subject),
 * });
 * context.hasPermission("order.refund");
 */
import { cacheKey } from "../policy/caching/codec.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import { claimedRoles, rolesIn, strings } from "./claimed-roles.ts";
import { jsonField } from "./json-field.ts";

export interface UserContextOptions<User> {
  /** The provider's role names to yours. A role that is not in it grants nothing. */
  roleMap?: Readonly<Record<string, string>> | ReadonlyMap<string, string>;
  /** The claims that hold roles, such as `groups` or `app.roles`. Default: Keycloak's `realm_access.roles`. */
  roleClaims?: readonly string[];
  /** The clients in `resource_access` whose roles count as well. Default: none. */
  resourceClients?: readonly string[];
  /** The permissions of one of your roles. */
  permissionsOf?: (role: string) => readonly string[] | ReadonlySet<string> | undefined;
  /** Your own record of this person. Find it by issuer and subject, never by an email claim. */
  user?: User;
  /** Roles that your own database grants this person; they join the mapped ones. */
  userRoles?: readonly string[];
}

export interface UserContext<User = undefined> {
  user: User;
  /** Your role names, each once. */
  roles: readonly string[];
  /** Whether `roles` has it: this takes your name for the role, not the provider's. */
  hasRole: (role: string) => boolean;
  /** The provider's role names, mapped or not, each once. */
  providerRoles: readonly string[];
  hasProviderRole: (role: string) => boolean;
  hasPermission: (permission: string) => boolean;
  /** Compares with `groups` exactly; Keycloak's full paths begin with a slash. */
  inGroup: (group: string) => boolean;
  /** Takes the provider's name for the role, and is false for a client that is not listed. */
  hasResourceRole: (client: string, role: string) => boolean;
}

const OPTIONS = ["roleMap", "roleClaims", "resourceClients", "permissionsOf", "user", "userRoles"];

/** Pass verified claims only. Whatever is missing or oddly shaped in them grants nothing. */
export function createUserContext<User = undefined>(
  claims: unknown,
  options: UserContextOptions<User> = {},
): UserContext<User> {
  refuseUnknownOptions("createUserContext()", options, OPTIONS);
  const { roleMap, roleClaims, resourceClients = [], permissionsOf, user, userRoles = [] } = options;
  const resources = jsonField(claims, "resource_access");
  const byClient = new Map(resourceClients.map((client) => [client, rolesIn(jsonField(resources, client))]));
  const claimed = [claimedRoles(claims, roleClaims), ...byClient.values()].flat();
  const providerRoles = Object.freeze([...new Set(claimed)]);
  const mapped = claimed.map((role): unknown =>
    roleMap instanceof Map ? roleMap.get(role) : jsonField(roleMap, role),
  );

  const roles = Object.freeze([...new Set([...strings(mapped), ...userRoles])]);
  const permissions = new Set(roles.flatMap((role) => [...(permissionsOf?.(role) ?? [])]));
  const groups = new Set(strings(jsonField(claims, "groups")));

  const context: UserContext<User> = {
    user: user as User,
    roles,
    hasRole: (role) => roles.includes(role),
    providerRoles,
    hasProviderRole: (role) => providerRoles.includes(role),
    hasPermission: (permission) => permissions.has(permission),
    inGroup: (group) => groups.has(group),
    hasResourceRole: (client, role) => byClient.get(client)?.includes(role) ?? false,
  };
  const who = [jsonField(claims, "iss"), jsonField(claims, "sub")];
  // Not enumerable: a copy with more fields must not inherit a key that leaves them out.
  return Object.defineProperty(context, cacheKey, {
    get: () => [who, context.user, roles, providerRoles, permissions, groups, byClient],
  });
}
