import { expect, test } from "vitest";
import {
  anyOf,
  createAuthorizer,
  MissingFieldError,
  MissingRecordError,
  readSnapshot,
  where,
} from "doorward/policy";
import { as, blank, editorA, editorB, post, post1, post2, post3 } from "./blog";

const sent = (snapshot) => readSnapshot(JSON.parse(JSON.stringify(snapshot)));
const messages = {
  en: { archived: "Archived {days} days ago.", "post.show": "Hidden.", other: "Unrelated." },
};

test("the browser decides as the server does, messages included", async () => {
  const auth = as(editorA, { messages });
  const browser = sent(auth.snapshot("post.edit", "post.show", "post.create"));
  for (const rule of ["post.edit", "post.show", "post.create"] as const) {
    for (const record of [post1, post2, post3])
      expect(browser.decide(rule, record)).toEqual(await auth.decide(rule, record));
  }
  expect(browser.decide("post.edit", post2).message).toContain("Archived 30 days ago.");
});

test("dates survive JSON", () => {
  const recent = blank.rule("show", () => where({ archivedAt: { gte: post2.archivedAt! } }));
  const browser = sent(createAuthorizer([recent], { user: editorA }).snapshot("post.show"));
  expect([post2, { archivedAt: new Date(0) }].map((record) => browser.can("post.show", record))).toEqual([
    true,
    false,
  ]);
});

test("it holds the named rules and nothing else", () => {
  const settled = post.rule("show", () => anyOf(true, where({ status: "secret" })));
  const snapshot = createAuthorizer([settled], { user: editorB }, { messages }).snapshot("post.show");
  expect(JSON.stringify(snapshot)).not.toMatch(/secret|editor|Unrelated|update|application/);
  expect(() => sent(snapshot).can("post.update", post1)).toThrow('The snapshot has no rule "post.update"');
});

test("a record rule's answers are sent per record, without the records", async () => {
  const auth = as(editorA);
  await auth.prepare(["post.destroy", [post1, post2]]);
  const snapshot = auth.snapshot(["post.destroy", [post1]], ["post.destroy", [post2]]);
  const browser = sent(snapshot);
  expect([1, 2].map((id) => browser.can("post.destroy", { id }))).toEqual([true, false]);
  expect(browser.decide("post.destroy", { id: 2 }).reasons[0]!.code).toBe("not_owner");
  expect(JSON.stringify(snapshot)).not.toContain("published");
  expect(() => browser.can("post.destroy", post3)).toThrow("no answer");
  expect(() => browser.can("post.destroy", {})).toThrow(MissingFieldError);
  expect(() => browser.can("post.destroy")).toThrow(MissingRecordError);
});

test("a record rule without records is an error for everyone", () => {
  expect(() => as(null).snapshot("post.destroy")).toThrow(MissingRecordError);
});
