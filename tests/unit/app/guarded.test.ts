import { expect, test } from "vitest";
import { entryPoints, sources } from "../../support/entry-points";

/** All that anyone may reach without a rule. Adding to it should take a reviewer's thought. */
const PUBLIC = [
  "app/api/auth/[...nextauth]/route.ts",
  "app/api/health/route.ts",
  "app/api/v1/[...unknown]/route.ts",
  "app/api/v1/openapi.json/route.ts",
  "app/appeal/route.ts",
  "app/set-password/actions.ts",
  "app/set-password/page.tsx",
  "app/setup/actions.ts",
  "app/setup/page.tsx",
  "app/sign-in/page.tsx",
];

test("every server action, route handler and page is guarded or declared public", async () => {
  const found = await entryPoints();
  expect(found.filter(({ access }) => access === undefined)).toEqual([]);
  const open = new Set(found.filter(({ access }) => access === "public").map(({ file }) => file));
  expect([...open].toSorted()).toEqual(PUBLIC);
});

test("no server action is declared inside a function, where the test above could not see it", () => {
  expect(sources.filter(({ text }) => /.["']use server["']/s.test(text)).map(({ file }) => file)).toEqual([]);
});
