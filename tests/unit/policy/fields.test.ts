import { describe, expect, test } from "vitest";
import {
  createAuthorizer,
  DefinitionError,
  MissingFieldError,
  NoScopeError,
  NotAuthorizedError,
  where,
} from "doorward/policy";
import { admin, editorA, open, viewer } from "./blog";

const row = { id: 1, title: "t", notes: "n", token: "s", authorId: 1, createdAt: new Date(0) };
const other = { ...row, id: 2, authorId: 2 };
const author = { id: 1, name: "A", email: "a@example.com" };
type Row = typeof row & { author?: typeof author | null; readers?: (typeof author)[] };

const base = open.fields({
  roles: { admin: { when: ({ user }) => user?.role === "admin", show: "all", write: "all" } },
});
const person = base.extend<typeof author & { posts?: Row[] }, "person">("person").fields({
  columns: ["id", "name", "email"],
  relations: { posts: "post" },
  roles: { member: { when: ({ user }) => user !== null, show: ["name", "posts"] } },
});
const post = base.extend<Row, "post">("post").fields({
  columns: ["id", "title", "notes", "token", "authorId", "createdAt"],
  relations: { author: "person", readers: "person" },
  restricted: { show: ["token"], update: ["authorId"] },
  roles: {
    member: {
      when: ({ user }) => user !== null,
      show: { allBut: ["notes", "createdAt"], plus: ["author", "readers"] },
    },
    owner: {
      when: ({ user }) => user !== null && where({ authorId: user.id }),
      show: ["notes", "token"],
      write: ["title"],
      create: ["authorId"],
    },
  },
  guest: { show: ["title", "createdAt"] },
});
const fieldsFor = (user, policy = post) => createAuthorizer([policy, person], { user }).fields("post");

describe("reading", () => {
  test("a user's roles merge their fields, per record", () => {
    expect(fieldsFor(editorA).redact(other)).toEqual({ id: 2, title: "t", authorId: 2 });
    expect(fieldsFor(editorA).redact(row)).toEqual({
      id: 1,
      title: "t",
      authorId: 1,
      notes: "n",
      token: "s",
    });
  });

  test("the guest's fields go only to someone with no role", () => {
    expect(fieldsFor(null).redact(row)).toEqual({ title: "t", createdAt: row.createdAt });
    expect(fieldsFor(null).permitted("show")).toEqual(["title", "createdAt"]);
    expect(fieldsFor(viewer).permitted("show", row)).not.toContain("createdAt");
  });

  test("all leaves out restricted and undeclared fields", () => {
    const seen = fieldsFor(admin).redact({ ...row, added: "later" });
    expect(Object.keys(seen)).toEqual(["id", "title", "notes", "authorId", "createdAt"]);
  });

  test("related rows are redacted by their own policy", () => {
    const seen = fieldsFor(viewer).redact({ ...row, author, readers: [author] });
    expect([seen.author, seen.readers]).toEqual([{ name: "A" }, [{ name: "A" }]]);
    expect(fieldsFor(viewer).redact({ ...row, author: null }).author).toBeNull();
  });

  test("select gives what is readable on every row, and enters each policy once", () => {
    const related = { select: { name: true } };
    expect(fieldsFor(editorA).select()).toEqual({
      id: true,
      title: true,
      authorId: true,
      author: related,
      readers: related,
    });
    expect(fieldsFor(editorA).select(row)).toMatchObject({ notes: true });
  });

  test("select leaves out a relation of which nothing is readable", () => {
    expect(fieldsFor(null, post.fields({ guest: { show: ["id", "author"] } })).select()).toEqual({
      id: true,
    });
  });

  test("a record that lacks what a role reads is an error, as is no record", () => {
    expect(() => fieldsFor(editorA).redact({ id: 1, notes: "n" })).toThrow(MissingFieldError);
    expect(() => fieldsFor(admin).redact(undefined as never)).toThrow("takes a record");
  });

  test("a role may be code over the record, which gives no scope", () => {
    const coded = post.fields({
      roles: { owner: { whenRecord: (_context, { id }) => id % 2 === 0, show: ["notes"] } },
    });
    const fields = fieldsFor(viewer, coded);
    expect([row, other].map((record) => fields.redact(record).notes)).toEqual([undefined, "n"]);
    expect(fields.select()).not.toHaveProperty("notes");
    expect(() => fields.scope("notes")).toThrow(NoScopeError);
  });
});

describe("searching and sorting", () => {
  test("a field's scope is the rows on which it is readable", () => {
    expect(fieldsFor(editorA).scope("notes")).toEqual({ AND: [{ authorId: 1 }] });
    expect(fieldsFor(null).scope("notes")).toEqual({ AND: [{ id: { in: [] } }] });
    expect(fieldsFor(admin).scope("notes")).toEqual({ AND: [{ id: { notIn: [] } }] });
  });

  test("a field that is hidden on some rows, or unknown, is refused", () => {
    expect(fieldsFor(editorA).assertReadable("id", "title")).toBeUndefined();
    expect(() => fieldsFor(editorA).assertReadable("title", "notes")).toThrow(NotAuthorizedError);
    expect(() => fieldsFor(admin).assertReadable("nothing" as "id")).toThrow(NotAuthorizedError);
  });
});

describe("writing", () => {
  const input = { ...row, title: "new", author: { connect: { id: 2 } } };

  test("all leaves out the key, timestamps, relations and what the action restricts", () => {
    expect(Object.keys(fieldsFor(admin).permit("create", input))).toEqual([
      "title",
      "notes",
      "token",
      "authorId",
    ]);
    expect(Object.keys(fieldsFor(admin).permit("update", input, row))).toEqual(["title", "notes", "token"]);
  });

  test("an update is judged by the stored record, never by the input", () => {
    expect(fieldsFor(editorA).permit("update", input, row)).toEqual({ title: "new" });
    expect(fieldsFor(editorA).permit("update", input, other)).toEqual({});
    expect(fieldsFor(editorA).permit("update", input)).toEqual({});
  });

  test("a create is judged by the record that the caller names, never by the input", () => {
    expect(fieldsFor(editorA).permit("create", input)).toEqual({});
    expect(fieldsFor(editorA).permit("create", input, { authorId: 1 })).toEqual({
      title: "new",
      authorId: 1,
    });
    expect(fieldsFor(viewer).permit("create", input, { authorId: 1 })).toEqual({});
  });

  test("restrictions add to the parent's and to the default", () => {
    const fields = fieldsFor(admin, post.fields({ restricted: { write: ["token"], show: ["notes"] } }));
    expect(fields.permitted("create")).toEqual(["title", "notes", "authorId"]);
    expect(fields.permitted("show")).toEqual(["id", "title", "authorId", "createdAt", "author", "readers"]);
  });

  test("a parent may restrict a column that this policy lacks", () => {
    const child = base
      .fields({ restricted: { show: ["password", "token"] } })
      .extend("post")
      .fields({ columns: ["id", "token"] });
    expect(fieldsFor(admin, child as never).permitted("show")).toEqual(["id"]);
  });
});

test.each([
  ["a misspelt exclusion", () => post.fields({ guest: { show: { allBut: ["ntoes" as "notes"] } } })],
  [
    "a misspelt restriction of a parent",
    () =>
      base
        .fields({ restricted: { show: ["tokne"] } })
        .extend("post")
        .fields({ columns: ["token"] }),
  ],
  ["a relation among the columns", () => person.fields({ columns: ["id", "posts"] })],
  ["a role that never says when", () => post.fields({ roles: { odd: { show: "all" } as never } })],
  ["a policy without fields", () => createAuthorizer([open], { user: null }).fields("application")],
])("%s is refused", (_what, define) => {
  expect(define).toThrow(DefinitionError);
});
