import { expect, test } from "vitest";
import { allow, createAuthorizer, definePolicy, deny, proceed, readSnapshot, where } from "doorward/policy";
import { withVerdicts } from "doorward/testing";
import { codes } from "./blog";

const doc = definePolicy<any>("doc")
  .before("signedIn", ({ user }) => (user ? proceed({ user }) : deny("signed_out")))
  .before("admins", ({ user }) => (user.admin ? allow() : undefined))
  .limit("tenant", ({ user }) => where({ org: user.org }, "other_org"))
  .rule("index", () => true)
  .rule("home", (_context, { allowedTo }) => allowedTo("index"))
  .rule("show", () => where({ open: true }))
  .recordRule("print", (_context, record: any) => record.open)
  .scope("closed", () => where({ open: false }));
const rows = [1, 2, 3, 4].map((id) => ({ id, org: id <= 2 ? "a" : "b", open: id % 2 === 1 }));
const [member, admin] = [{ org: "a" }, { org: "a", admin: true }];
const as = (user, policy: any = doc): any => createAuthorizer([policy], { user });
const ids = (auth, rule) => auth.filter(`doc.${rule}`, rows).map(({ id }) => id);

test.each([
  ["show", [1], [1, 2]],
  ["print", [1], [1, 2]],
  ["index", [1, 2], [1, 2]],
  ["closed", [2], [2]],
])("a limit holds for the records of %s, for admins too", (rule, ofMember, ofAdmin) => {
  expect([ids(as(member), rule), ids(as(admin), rule), ids(as(null), rule)]).toEqual([ofMember, ofAdmin, []]);
});

test("it is part of the scope, the reasons and the explanation", async () => {
  expect(as(admin).scope("doc.show")).toEqual({ AND: [{ org: "a" }] });
  expect(codes(await as(admin).decide("doc.show", rows[2]))).toEqual(["other_org"]);
  expect((await as(admin).explain("doc.show", rows[2])).text).toContain("✗ limit tenant");
});

test("a rule that needs no record still needs none, and one that does still does", async () => {
  const auth = as(member);
  expect([auth.can("doc.index"), auth.can("doc.home"), as(null).can("doc.index")]).toEqual([
    true,
    true,
    false,
  ]);
  await auth.authorize("doc.index");
  expect((await auth.explain("doc.index")).allowed).toBe(true);
  expect(() => auth.can("doc.show")).toThrow("depends on a record");
  expect(() => auth.can("doc.print")).toThrow("depends on a record");
  expect(() => as(admin).can("doc.show", null)).toThrow("depends on a record");
});

test("a limit that denies does so with no record too", () => {
  expect(
    as(
      admin,
      doc.limit("paid", () => deny("unpaid")),
    ).can("doc.index"),
  ).toBe(false);
});

test("a denial about a given record is not lifted by asking with no record", () => {
  const policy = doc.rule("other", (_context, { allowedTo }) => allowedTo("show", { record: rows[2]! }));
  expect(as(member, policy).can("doc.other")).toBe(false);
});

test("a limit can be asynchronous, skipped and filtered", async () => {
  const policy = doc
    .skip("tenant")
    .limit("late", () => Promise.resolve(where({ id: 3 })), { only: ["show"] });
  const auth = as(admin, policy);
  await auth.prepare("doc.show");
  expect([ids(auth, "show"), ids(auth, "index")]).toEqual([[3], [1, 2, 3, 4]]);
});

test("a forced verdict goes ahead of it", async () => {
  expect(await withVerdicts(allow(), () => ids(as(member), "show"))).toEqual([1, 2, 3, 4]);
});

test("the browser gives the same answers", () => {
  const read = readSnapshot(as(admin).snapshot("doc.index", "doc.show"));
  expect([read.can("doc.index"), read.can("doc.show", rows[1]), read.can("doc.show", rows[2])]).toEqual([
    true,
    true,
    false,
  ]);
});
