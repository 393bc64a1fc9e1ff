import { allOf, allow, anyOf, createAuthorizer, definePolicy, deny, proceed, where } from "doorward/policy";

export interface User {
  id: number;
  role: "admin" | "editor" | "viewer";
}

export interface Post {
  id: number;
  authorId: number | null;
  status: string | null;
  archivedAt: Date | null;
  org?: { suspended: boolean } | null;
  comments?: Comment[];
}

export interface Comment {
  id: number;
  approved?: boolean;
  post?: Post | null;
}

export const admin: User = { id: 9, role: "admin" };
export const editorA: User = { id: 1, role: "editor" };
export const editorB: User = { id: 2, role: "editor" };
export const viewer: User = { id: 3, role: "viewer" };

export const post1: Post = { id: 1, authorId: 1, status: "published", archivedAt: null };
export const post2: Post = {
  id: 2,
  authorId: 2,
  status: "archived",
  archivedAt: new Date("2026-01-02T00:00:00Z"),
};
export const post3: Post = { id: 3, authorId: null, status: null, archivedAt: null };
export const posts = [post1, post2, post3];

export const open = definePolicy<{ user: User | null; org?: string }>("application");
export const application = open.before("signedIn", ({ user }) =>
  user ? proceed({ user }) : deny("signed_out"),
);
export const blank = application.extend<Post, "post">("post");

export const post = blank
  .before("admins", ({ user }) => (user.role === "admin" ? allow() : undefined), { except: ["destroy"] })
  .rule("create", ({ user }) => user.role === "editor")
  .rule("show", ({ user }) => anyOf(where({ status: "published" }), where({ authorId: user.id })))
  .rule("update", ({ user }) =>
    allOf(where({ authorId: user.id }, "not_owner"), where({ archivedAt: null }, "archived", { days: 30 })),
  )
  .recordRule("destroy", ({ user }, record) =>
    Promise.resolve(record.authorId === user.id || deny("not_owner")),
  )
  .alias("edit", "update");

export const as = (user: User | null, options = {}) => createAuthorizer([post], { user }, options);
export const codes = ({ reasons }) => reasons.map((reason) => reason.code);

/** An authorizer whose one rule, `it.check`, returns what `body` does. */
export function checking(body: () => unknown) {
  const policy = definePolicy("it").rule("check", body as () => boolean);
  return createAuthorizer([policy], {});
}

export function deferred<Value = void>() {
  let resolve!: (value: Value) => void;
  const promise = new Promise<Value>((done) => (resolve = done));
  return { promise, resolve };
}
