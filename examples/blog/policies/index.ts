import { type Authorizer, createAuthorizer } from "@doorward/kit/policy";
import type {} from "@doorward/kit/react";
import type { User } from "../lib/data";
import { comment } from "./comment";
import { post } from "./post";

export const policies = [post, comment] as const;

const messages = {
  en: {
    signed_out: "Sign in first.",
    "post.not_author": "Only its author may do that.",
    "post.draft": "A draft takes no comments.",
  },
};

export type Auth = Authorizer<(typeof policies)[number]>;

export function authorizerFor(user: User | null): Auth {
  return createAuthorizer(policies, { user }, { messages });
}

declare module "@doorward/kit/react" {
  interface Register {
    policies: typeof policies;
  }
}
