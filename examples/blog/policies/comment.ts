import { anyOf, deny, proceed, where } from "@doorward/kit/policy";
import type { Comment } from "../lib/data";
import { application } from "./application";

export const comment = application
  .extend<Comment, "comment">("comment")
  .before("signedIn", ({ user }) => (user ? proceed({ user }) : deny("signed_out")))
  .rule("destroy", ({ user }) => anyOf(user.role === "moderator", where({ authorId: user.id })));
