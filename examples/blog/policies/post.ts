import { anyOf, deny, where } from "@doorward/kit/policy";
import type { Post } from "../lib/data";
import { application } from "./application";

export const post = application
  .extend<Post, "post">("post")
  .rule("list", () => true)
  .rule("show", ({ user }) =>
    anyOf(where({ published: true }), user !== null && where({ authorId: user.id })),
  )
  .rule("create", ({ user }) => user?.role === "author")
  .rule("publish", ({ user }) => (user ? where({ authorId: user.id }, "not_author") : deny("signed_out")))
  .rule("comment", ({ user }) => (user ? where({ published: true }, "draft") : deny("signed_out")));
