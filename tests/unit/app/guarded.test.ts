import { expect, test } from "vitest";
import { checkDoorward } from "../../support/entry-points";

/** All that anyone may reach without a rule. Adding to it should take a reviewer's thought. */
const PUBLIC = [
  "app/api/auth/[...nextauth]/route.ts",
  "app/api/v1/[...unknown]/route.ts",
  "app/api/v1/openapi.json/route.ts",
  "app/appeal/route.ts",
  "app/set-password/actions.ts",
  "app/set-password/page.tsx",
  "app/setup/actions.ts",
  "app/setup/page.tsx",
  "app/sign-in/page.tsx",
];

test("every server action, route handler and page is guarded or declared public, and every filter names a rule", async () => {
  const { problems, entryPoints } = await checkDoorward();
  expect(problems).toEqual([]);
  const open = new Set(entryPoints.filter(({ access }) => access === "public").map(({ file }) => file));
  expect([...open].toSorted()).toEqual(PUBLIC);
});
