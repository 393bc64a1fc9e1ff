import { expect, test } from "vitest";
import { createAuthorizer, definePolicy, not, where } from "doorward/policy";

const unbanned = { members: { none: { userId: 2 } } };
const team = definePolicy("team")
  .rule("mine", () => where({ members: { some: { userId: 1 } }, org: { seats: { some: { userId: 1 } } } }))
  .rule("none", () => where(unbanned))
  .rule("same", (_context, { allowedTo }) => allowedTo("none"))
  .rule("every", () => where({ members: { every: { userId: 1 } } }))
  .rule("not", () => not(where({ members: { some: { userId: 2 } } })))
  .rule("deep", () => where({ org: { seats: { none: { userId: 2 } } } }))
  .rule("some", () => where({ members: { some: { userId: { lt: 2 } } } }))
  .fields({ columns: ["id"], roles: { trusted: { when: () => where(unbanned), show: "all" } } });

const partial = { id: 1, members: [{ userId: 1 }], org: { seats: [] } };

function afterInclude(...rules) {
  const auth: any = createAuthorizer([team], {});
  auth.include(...rules);
  return auth;
}

test.each(["none", "every", "not", "deep"])("%s cannot grant on rows that were left out", (rule) => {
  expect(() => afterInclude("team.mine").can(`team.${rule}`, partial)).toThrow(`Name "team.${rule}" in`);
  expect(afterInclude("team.mine", `team.${rule}`).can(`team.${rule}`, partial)).toBe(true);
});

test.each<[string, (auth) => unknown]>([
  ["authorize", (auth) => auth.authorize("team.none", partial)],
  ["assertCan", (auth) => auth.assertCan("team.none", partial)],
  ["filter", (auth) => auth.filter("team.none", [partial])],
  ["with", (auth) => auth.with({ locale: "en" }).can("team.none", partial)],
  ["another user", (auth) => auth.with({ context: { user: 2 } }).can("team.none", partial)],
  ["fields", (auth) => auth.fields("team").redact(partial)],
])("nor through %s", async (_name, ask) => {
  await expect(Promise.resolve(afterInclude("team.mine")).then(ask)).rejects.toThrow(
    'only some of "members"',
  );
});

test("an answer that no missing row could change is given", () => {
  const auth = afterInclude("team.mine");
  expect(auth.can("team.some", partial)).toBe(true);
  expect(auth.can("team.none", { members: [{ userId: 2 }] })).toBe(false);
  expect(auth.can("team.none", { members: [{ id: 7, userId: 1 }] })).toBe(true);
  expect(afterInclude("team.none").can("team.same", partial)).toBe(true);
  expect(afterInclude("team.deep").can("team.none", partial)).toBe(true);
});
