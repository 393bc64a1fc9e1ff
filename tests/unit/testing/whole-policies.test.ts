import { expect, test } from "vitest";
import { allow, createAuthorizer, deny, where } from "doorward/policy";
import { unknownFilterRules, withVerdicts } from "doorward/testing";
import { as, blank, codes, editorA, post, post1, post2, posts } from "../policy/blog";

test("one verdict forces every rule", async () => {
  const both = () => [as(null).can("post.update", post2), as(null).can("post.destroy", post2)];
  expect(await withVerdicts(allow(), both)).toEqual([true, true]);
  expect(codes(await withVerdicts(deny("off"), () => as(editorA).decide("post.show", post1)))).toEqual([
    "off",
  ]);
  await expect(withVerdicts(allow(), () => 1)).rejects.toThrow("never run: every rule");
  await expect(withVerdicts(undefined as never, both)).rejects.toThrow("The verdict for every rule");
});

test("it widens no named scope and gives no role", async () => {
  const policy = post
    .scope("first", () => where({ id: 1 }))
    .fields({ roles: { nobody: { when: () => false } } });
  const auth = createAuthorizer([policy], { user: editorA });
  const seen = () => [
    auth.can("post.show", post2),
    auth.filter("post.first", posts),
    auth.fields("post").roles(post1),
  ];
  expect(await withVerdicts(allow(), seen)).toEqual([true, [post1], []]);
});

test("a filter must name a rule of some policy that has the callback", () => {
  const base = blank.before("frozen", () => deny(), { only: ["delete", "pin", "create"] });
  const note = base
    .extend("note")
    .rule("destroy", () => true)
    .skip("signedIn", { except: ["read"] });
  const board = base.extend("board").rule("pin", () => true);
  expect(unknownFilterRules([note, board, post])).toEqual([
    expect.stringContaining('A skip of "signedIn" of "application" names "read"'),
    expect.stringContaining('"frozen" of "post" names "delete"'),
    expect.stringContaining('"frozen" of "post" names "create"'),
  ]);
  expect(unknownFilterRules([post])).toEqual([]);
});
