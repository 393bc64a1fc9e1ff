"use server";

import { refresh } from "next/cache";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import { data } from "../lib/data";
import { countAttempt } from "../lib/doorward";
import { action, publicAction } from "../lib/guards";
import { byId, findPost } from "../lib/posts";

const text = z.string().trim().min(1, "is required").max(2000, "is too long");

export const switchUserAction = publicAction(
  { input: z.object({ user: z.string() }) },
  async (_auth, { user }) => void (await cookies()).set("user", user, { httpOnly: true, sameSite: "lax" }),
);

export const createPostAction = action(
  "post.create",
  { input: z.object({ title: text, body: text }) },
  (auth, input) => {
    const id = crypto.randomUUID();
    data.posts.push({ ...input, id, authorId: auth.context.user!.id, published: false });
    redirect(`/posts/${id}`);
  },
);

export const publishPostAction = action(
  "post.publish",
  { input: byId.extend({ published: z.boolean() }), load: findPost },
  (_auth, { published }, post) => {
    post.published = published;
    refresh();
  },
);

export const commentAction = action(
  "post.comment",
  { input: byId.extend({ body: text }), load: findPost },
  async (auth, { body }, post) => {
    const authorId = auth.context.user!.id;
    await countAttempt("comments", authorId);
    data.comments.push({ id: crypto.randomUUID(), postId: post.id, authorId, body });
    refresh();
  },
);

export const deleteCommentAction = action(
  "comment.destroy",
  { input: byId, load: (_auth, { id }) => data.comments.find((comment) => comment.id === id) },
  (_auth, { id }) => {
    data.comments = data.comments.filter((comment) => comment.id !== id);
    refresh();
  },
);
