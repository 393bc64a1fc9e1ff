"use client";

import { Can } from "@doorward/kit/react";
import type { ReactNode } from "react";
import { commentAction, deleteCommentAction } from "../app/actions";
import type { Comment, Post } from "../lib/data";
import { ActionForm } from "./action-form";

interface Props {
  post: Post;
  comments: (Comment & { author: string })[];
}

/** The rules that guard the actions also decide, in the browser, which controls to show. */
export function Comments({ post, comments }: Props): ReactNode {
  return (
    <section>
      <h2>Comments</h2>
      <ul>
        {comments.map((comment) => (
          <li key={comment.id}>
            <span>{comment.body}</span>
            <small>{comment.author}</small>
            <Can rule="comment.destroy" record={comment}>
              <ActionForm action={deleteCommentAction}>
                <input type="hidden" name="id" value={comment.id} />
                <button>Delete</button>
              </ActionForm>
            </Can>
          </li>
        ))}
      </ul>
      <Can rule="post.comment" record={post} fallback={({ message }) => <p>{message}</p>}>
        <ActionForm action={commentAction}>
          <input type="hidden" name="id" value={post.id} />
          <label>
            Your comment <textarea name="body" required />
          </label>
          <button>Send</button>
        </ActionForm>
      </Can>
    </section>
  );
}
