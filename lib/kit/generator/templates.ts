import { posix } from "node:path";
import type { PolicyName } from "./policy-name.ts";

/** `kit` is the package to import from. */
export const baseTemplate = (
  kit: string,
): string => `import { definePolicy, deny, proceed } from "${kit}/policy";

export interface User {
  id: string;
}

export const application = definePolicy<{ user: User | null }>("application").before("signedIn", ({ user }) =>
  user === null ? deny("signed_out") : proceed({ user }),
);
`;

export function policyTemplate({ policy, path, type, variable }: PolicyName, kit: string): string {
  const up = "../".repeat(path.split("/").length - 1) || "./";
  return `import { deny } from "${kit}/policy";
import { application } from "${up}application";

export interface ${type} {
  id: string;
}

// Each rule denies until you say whom it allows, as in ({ user }) => where({ ownerId: user.id }).
export const ${variable} = application
  .extend<${type}, "${policy}">("${policy}")
  .rule("show", () => deny())
  .rule("create", () => deny())
  .rule("update", () => deny())
  .rule("destroy", () => deny());
`;
}

export function testTemplate({ policy, path, variable }: PolicyName, kit: string): string {
  return `import { createAuthorizer } from "${kit}/policy";
import { accessTable } from "${kit}/testing";
import { expect, test } from "vitest";
import { ${variable} } from "./${posix.basename(path)}";

const people = {
  member: createAuthorizer([${variable}], { user: { id: "1" } }),
  guest: createAuthorizer([${variable}], { user: null }),
};
const record = { id: "1" };

test("who may do what under ${policy}", async () => {
  const table = await accessTable(people, {
    show: ["${policy}.show", record],
    create: ["${policy}.create", record],
    update: ["${policy}.update", record],
    destroy: ["${policy}.destroy", record],
  });
  expect(table).toEqual({ show: [], create: [], update: [], destroy: [] });
});
`;
}
