import Link from "next/link";
import { ActionForm } from "../components/action-form";
import { nameOf } from "../lib/data";
import { page } from "../lib/guards";
import { listPosts } from "../lib/posts";
import { createPostAction } from "./actions";

export default page("post.list", {}, (auth) => (
  <>
    <h1>Posts</h1>
    <ul>
      {listPosts(auth).map(({ id, title, authorId, published }) => (
        <li key={id}>
          <Link href={`/posts/${id}`}>{title}</Link>
          <small>{published ? nameOf(authorId) : "Your draft"}</small>
        </li>
      ))}
    </ul>
    {auth.can("post.create") && (
      <ActionForm action={createPostAction}>
        <label>
          Title <input name="title" required />
        </label>
        <label>
          Text <textarea name="body" required />
        </label>
        <button>Save draft</button>
      </ActionForm>
    )}
  </>
));
