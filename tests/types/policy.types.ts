import { expectTypeOf } from "vitest";
import {
  allOf,
  allow,
  anyOf,
  createAuthorizer,
  definePolicy,
  deny,
  not,
  proceed,
  where,
} from "doorward/policy";
import type { Condition, ReasonCode, RuleName } from "doorward/policy";

export interface User {
  id: number;
  admin: boolean;
}
export interface Post {
  id: number;
  siteId: string;
  title: string;
  authorId: number | null;
  published: boolean;
  archivedAt: Date | null;
  comments?: Comment[];
}
export interface Comment {
  id: number;
  body: string;
  post?: Post;
}
declare const user: User;
declare const aPost: Post;
declare const aComment: Comment;
declare function onSite(user: User): Condition<{ siteId: string }, never> | boolean;

const application = definePolicy<{ user: User | null; org?: string }>("application").before(
  "signedIn",
  ({ user }) => (user ? proceed({ user }) : deny("signed_out")),
);

export const post = application
  .extend<Post, "post">("post")
  .before("admins", ({ user }) => (user.admin ? allow() : undefined), { except: ["destroy"] })
  .rule("index", ({ user }) => allOf(user.id > 0 || deny("new_user"), true))
  .rule("create", ({ user }) => onSite(user))
  .rule("show", ({ user }) => anyOf(where({ published: true }), where({ authorId: user.id }), onSite(user)))
  .rule("update", ({ user }) =>
    allOf(
      where({ authorId: user.id }, "not_owner"),
      not(where({ archivedAt: { lt: new Date() } }), "archived", { days: 3 }),
    ),
  )
  .recordRule(
    "destroy",
    async (_context, record) => (await Promise.resolve(record.published)) || deny("draft"),
  )
  .scope("by", (_context, options: { authorId: number }) => where({ authorId: options.authorId }))
  .alias("edit", "update")
  .defaultRule("update", ["publish", "show"])
  .fields({
    columns: ["id", "title"],
    roles: { owner: { when: ({ user }) => user !== null && where({ authorId: user.id }), show: "all" } },
  });

export const comment = application
  .extend<Comment, "comment">("comment")
  .rule("update", (_context, { allowedTo }) => allowedTo(post, "update", { via: "post" }))
  .rule("hide", (_context, { allowedTo }) =>
    anyOf(allowedTo("update", { code: "locked" }), where({ body: "" })),
  );

const auth = createAuthorizer([post, comment], { user });

// Names
auth.can("post.edit", aPost);
auth.can("post.publish", aPost);
// @ts-expect-error a misspelt rule, though a default rule is set
auth.can("post.updaet", aPost);
// @ts-expect-error a misspelt policy
auth.can("pots.update", aPost);
// @ts-expect-error another policy's rule
auth.can("comment.destroy", aPost);
// @ts-expect-error a named scope is not a rule
auth.can("post.by", aPost);
// @ts-expect-error an alias needs a rule
post.alias("change", "updaet");
// @ts-expect-error there is no such pre-check
post.skip("admin");
expectTypeOf<RuleName<typeof comment>>().toEqualTypeOf<"comment.update" | "comment.hide">();

// Records
auth.can("post.index");
auth.can("post.create", { siteId: "a" });
auth.can("post.create", aPost);
// @ts-expect-error the condition needs a record
auth.can("post.update");
// @ts-expect-error the wrong record
auth.can("post.update", aComment);
// @ts-expect-error part of a record, for a rule that is over the whole row
auth.can("post.update", { siteId: "a" });
// @ts-expect-error the wrong record for a record rule
auth.can("post.destroy", aComment);
expectTypeOf(auth.authorize("post.update", aPost)).resolves.toEqualTypeOf<Post>();
await auth.authorize("post.index");
// @ts-expect-error the wrong record
await auth.authorize("comment.update", aPost);
auth.filter("post.update", [aPost]);
// @ts-expect-error a list of the wrong records
auth.filter("post.update", [aComment]);
auth.snapshot("post.update", ["post.destroy", [aPost]]);
// @ts-expect-error the same for a snapshot
auth.snapshot(["post.destroy", [aComment]]);
// @ts-expect-error and for what is prepared
await auth.prepare(["post.destroy", [aComment]]);

// Context
// @ts-expect-error the context lacks the user
createAuthorizer([post], {});
post.rule("a", ({ user }) => expectTypeOf(user).toEqualTypeOf<User>());
post.skip("signedIn").rule("a", ({ user }) => expectTypeOf(user).toEqualTypeOf<User | null>());
post.skip("admins").rule("a", ({ user }) => expectTypeOf(user).toEqualTypeOf<User>());
post.requires("org").rule("a", ({ org }) => expectTypeOf(org).toEqualTypeOf<string>());
definePolicy<{ user: User | null }>("partly")
  .before("signedIn", ({ user }) => (user ? proceed({ user }) : deny()), { only: ["a"] })
  .rule("b", ({ user }) => expectTypeOf(user).toEqualTypeOf<User | null>());

// Conditions
post.rule("a", () =>
  where({ comments: { some: { post: { is: { id: { in: [1] } } } } }, OR: [{ authorId: null }] }),
);
// @ts-expect-error a misspelt field
post.rule("a", () => where({ publihsed: true }));
// @ts-expect-error a misspelt field, nested
post.rule("a", () => anyOf(true, allOf(not(where({ publihsed: true })))));
// @ts-expect-error a misspelt field in an asynchronous rule
post.rule("a", async () => where({ publihsed: await Promise.resolve(true) }));
// @ts-expect-error the wrong type of value
post.rule("a", () => where({ authorId: "1" }));
// @ts-expect-error the answer would depend on the database
post.rule("a", () => where({ title: { contains: "a" } }));
// @ts-expect-error so would this one
post.rule("a", () => where({ title: { gt: "a" } }));
// @ts-expect-error a condition over another row
comment.rule("a", ({ user }) => onSite(user));
// @ts-expect-error the same, nested
comment.rule("a", ({ user }) => anyOf(onSite(user), true));
// @ts-expect-error a forgotten await
post.rule("a", () => anyOf(Promise.resolve(true)));
// @ts-expect-error a rule must answer
post.rule("a", () => undefined);
// @ts-expect-error a misspelt deferral
comment.rule("a", (_context, { allowedTo }) => allowedTo(post, "updaet"));
// @ts-expect-error not a relation
comment.rule("a", (_context, { allowedTo }) => allowedTo(post, "update", { via: "body" }));
comment.rule("a", (_context, { allowedTo }) => allowedTo(post, "index"));
comment.rule("a", (_context, { allowedTo }) => allowedTo(post, "update", { record: aPost }));
// @ts-expect-error a post's rule, asked about the comment
comment.rule("a", (_context, { allowedTo }) => allowedTo(post, "update"));
// @ts-expect-error the relation leads to another kind of row
comment.rule("a", (_context, { allowedTo }) => allowedTo(comment, "hide", { via: "post" }));
// @ts-expect-error the same for this policy's own rule
comment.rule("a", (_context, { allowedTo }) => allowedTo("hide", { via: "post" }));
// @ts-expect-error the wrong record
comment.rule("a", (_context, { allowedTo }) => allowedTo(post, "update", { record: aComment }));

// Reasons
const [reason] = (await auth.decide("comment.update", aComment)).reasons;
expectTypeOf(reason!.code).toEqualTypeOf<"signed_out" | "not_owner" | "archived" | "denied">();
if (reason?.code === "archived") expectTypeOf(reason.details).toEqualTypeOf<{ days: number }>();
expectTypeOf<ReasonCode<typeof post>>().toEqualTypeOf<
  "signed_out" | "new_user" | "not_owner" | "archived" | "draft"
>();

// Scopes and fields
auth.scope("post.by", { authorId: 1 });
// @ts-expect-error the options are missing
auth.scope("post.by");
// @ts-expect-error a record rule has no scope
auth.scope("post.destroy");
auth.fields("post").scope("title");
// @ts-expect-error not a field of a post
auth.fields("post").scope("body");
// @ts-expect-error not a field of a post
post.fields({ columns: ["titel"] });

// With one type argument the policy's name is checked at run time, and the rest as before.
const loose = createAuthorizer(
  [application.extend<Post>("post").rule("show", () => where({ published: true }))],
  { user },
);
loose.can("post.show", aPost);
// @ts-expect-error a misspelt rule
loose.can("post.shwo", aPost);
// @ts-expect-error the wrong record
loose.can("post.show", aComment);

// A scope and a model
interface PostFilter {
  AND?: PostFilter | PostFilter[];
  id?: number;
  siteId?: string;
  title?: string;
  authorId?: number | null;
  published?: boolean;
  archivedAt?: Date | null;
}
interface CommentFilter {
  AND?: CommentFilter | CommentFilter[];
  id?: number;
  authorId?: number;
  body?: string;
}
declare function findPosts(where: PostFilter): void;
declare function findComments(where: CommentFilter): void;
findPosts({ ...auth.scope("post.show"), id: 1 });
findComments(auth.scope("comment.hide"));
// @ts-expect-error a post's scope, for comments
findComments(auth.scope("post.show"));
// @ts-expect-error the same, spread
findComments({ ...auth.fields("post").scope("title"), id: 1 });
const computed = post.extend<Post & { liked: boolean; likes: number }, "liked">("liked");
findPosts(createAuthorizer([computed], { user }).scope("liked.show"));

// A default rule for any name
const open = createAuthorizer([post.defaultRule("update"), comment], { user });
open.can("post.anything", aPost);
open.can("post.index");
// @ts-expect-error the default rule needs a record
open.can("post.anything");
// @ts-expect-error this policy has no default rule
open.can("comment.anything", aComment);
expectTypeOf(open.assertCan("post.update", aPost)).toEqualTypeOf<Post>();

// Limits, contexts and scopes in scopes
// @ts-expect-error a misspelt field
post.limit("tenant", () => where({ sietId: "a" }));
post.rule("a", (_context, { allowedTo }) => allowedTo("show", { context: { org: "a" } }));
// @ts-expect-error not a key of the context
post.rule("a", (_context, { allowedTo }) => allowedTo("show", { context: { hat: "a" } }));
post.scope("a", (_context, _options, { allowedTo }) => allowedTo("by", { options: { authorId: 1 } }));
// @ts-expect-error the other scope's options are missing
post.scope("a", (_context, _options, { allowedTo }) => allowedTo("by"));
// @ts-expect-error a rule cannot defer to a named scope
post.rule("a", (_context, { allowedTo }) => allowedTo("by", { options: { authorId: 1 } }));
