import { createUserContext } from "doorward/oidc";
import fc from "fast-check";
import { expect, test } from "vitest";

const permissions = new Map([
  ["admin", ["users.manage"]],
  ["moderator", ["reports.clear"]],
  ["viewer", ["reports.read"]],
]);
const options = {
  roleMap: { owners: "admin", staff: "moderator", readers: "viewer" },
  resourceClients: ["doorward"],
  permissionsOf: (role: string) => permissions.get(role),
};
const claims = {
  realm_access: { roles: ["staff", "admin", "offline_access"] },
  resource_access: { doorward: { roles: ["readers", "staff"] }, shop: { roles: ["owners"] } },
  groups: ["/support", "owners"],
};

test("only mapped roles of the realm and the listed clients grant anything", () => {
  const { roles, hasRole, hasPermission } = createUserContext(claims, options);
  expect(roles).toEqual(["moderator", "viewer"]);
  expect(["moderator", "staff", "admin"].map(hasRole)).toEqual([true, false, false]);
  expect(["reports.clear", "reports.read", "users.manage"].map(hasPermission)).toEqual([true, true, false]);
});

test("with no role map nothing is granted", () => {
  expect(createUserContext(claims).roles).toEqual([]);
});

test("the role map may be a Map", () => {
  expect(createUserContext(claims, { roleMap: new Map([["staff", "viewer"]]) }).roles).toEqual(["viewer"]);
});

test("resource roles are seen for listed clients only", () => {
  const { hasResourceRole } = createUserContext(claims, options);
  expect(hasResourceRole("doorward", "readers")).toBe(true);
  expect(hasResourceRole("doorward", "owners")).toBe(false);
  expect(hasResourceRole("shop", "owners")).toBe(false);
});

test("groups match exactly", () => {
  const { inGroup } = createUserContext(claims, options);
  expect(["/support", "support", "/sup"].map(inGroup)).toEqual([true, false, false]);
});

test("the database's user and roles join the claims", () => {
  const context = createUserContext(claims, { ...options, user: { id: 7 }, userRoles: ["admin", "viewer"] });
  expect(context.user.id).toBe(7);
  expect(context.roles).toEqual(["moderator", "viewer", "admin"]);
  expect(context.hasPermission("users.manage")).toBe(true);
});

test.each(["__proto__", "constructor", "toString"])("%s is an ordinary unknown name", (name) => {
  const odd = { realm_access: { roles: [name] }, resource_access: {} };
  const context = createUserContext(odd, { ...options, resourceClients: [name] });
  expect(context.roles).toEqual([]);
  expect([context.hasRole(name), context.hasPermission(name), context.inGroup(name)]).not.toContain(true);
  expect(context.hasResourceRole(name, name)).toBe(false);
});

test.each([
  null,
  "owners",
  { realm_access: ["owners"] },
  { realm_access: { roles: "owners" }, groups: "/support" },
  { realm_access: { roles: [["owners"], null, 7] }, groups: [["/support"]] },
  { resource_access: { doorward: null } },
  { resource_access: [{ roles: ["owners"] }] },
])("the claims %j grant nothing", (odd) => {
  const context = createUserContext(odd, { ...options, resourceClients: ["doorward", "0"] });
  expect([context.roles, context.inGroup("/support")]).toEqual([[], false]);
});

test("no JSON in the claims crashes it", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      const odd = { realm_access: { roles: value }, resource_access: { doorward: value }, groups: value };
      expect(createUserContext(odd, options).roles).toEqual([]);
    }),
  );
});

test("the provider's own role names need no map", () => {
  const { providerRoles, hasProviderRole } = createUserContext(claims, { resourceClients: ["doorward"] });
  expect(providerRoles).toEqual(["staff", "admin", "offline_access", "readers"]);
  expect(["staff", "owners"].map(hasProviderRole)).toEqual([true, false]);
});

test.each([
  ["roles", { roles: ["staff"] }],
  ["groups", { groups: ["staff"] }],
  ["cognito:groups", { "cognito:groups": ["staff"] }],
  ["https://shop.example.com/roles", { "https://shop.example.com/roles": ["staff"] }],
  ["https://shop.example.com/app.roles", { "https://shop.example.com/app": { roles: ["staff"] } }],
  ["app.access.roles", { app: { access: { roles: ["staff"] } } }],
  ["role", { role: "staff" }],
])("roles are read from %s when it is named, in place of the realm's", (name, given) => {
  const all = { ...given, realm_access: { roles: ["owners"] } };
  expect(createUserContext(all, { ...options, roleClaims: [name] }).roles).toEqual(["moderator"]);
  expect(createUserContext(all, options).roles).toEqual(["admin"]);
});
