import { z } from "zod";
import type { Auth } from "../policies";
import { data, type Post } from "./data";

export const byId = z.object({ id: z.string() });

/** With Prisma this is `prisma.post.findMany({ where: auth.scope("post.show") })`. */
export function listPosts(auth: Auth): Post[] {
  return auth.filter("post.show", data.posts);
}

/** Looks only within the caller's scope, so someone else's draft is "not found". */
export function findPost(auth: Auth, { id }: { id: string }): Post | undefined {
  return listPosts(auth).find((post) => post.id === id);
}
