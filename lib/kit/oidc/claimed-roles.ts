import { jsonField } from "./json-field.ts";

export function strings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

/** The roles in Keycloak's `realm_access`, or in one client of its `resource_access`. */
export function rolesIn(access: unknown): string[] {
  return strings(jsonField(access, "roles"));
}

/** The roles in the named claims, each a list or a single name. With no names, those of Keycloak's realm. */
export function claimedRoles(claims: unknown, names: readonly string[] | undefined): string[] {
  if (names === undefined) return rolesIn(jsonField(claims, "realm_access"));
  return names.flatMap((name) => strings([claimAt(claims, name)].flat()));
}

/** A dot leads into an object, unless it is part of a claim's name, as in Auth0's URLs. */
function claimAt(value: unknown, path: string): unknown {
  for (let end = path.length; end > 0; end = path.lastIndexOf(".", end - 1)) {
    const found = jsonField(value, path.slice(0, end));
    if (found !== undefined) return end === path.length ? found : claimAt(found, path.slice(end + 1));
  }
  return undefined;
}
