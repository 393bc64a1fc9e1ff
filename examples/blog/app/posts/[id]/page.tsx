import { PolicyProvider } from "@doorward/kit/react";
import { ActionForm } from "../../../components/action-form";
import { Comments } from "../../../components/comments";
import { data, nameOf } from "../../../lib/data";
import { page } from "../../../lib/guards";
import { byId, findPost } from "../../../lib/posts";
import { publishPostAction } from "../../actions";

export default page("post.show", { input: byId, load: findPost }, (auth, _input, post) => {
  const comments = data.comments
    .filter(({ postId }) => postId === post.id)
    .map((comment) => ({ ...comment, author: nameOf(comment.authorId) }));
  return (
    <>
      <h1>{post.title}</h1>
      <small>{post.published ? nameOf(post.authorId) : "Your draft"}</small>
      <p>{post.body}</p>
      {auth.can("post.publish", post) && (
        <ActionForm action={publishPostAction.bind(null, { id: post.id, published: !post.published })}>
          <button>{post.published ? "Unpublish" : "Publish"}</button>
        </ActionForm>
      )}
      <PolicyProvider snapshot={auth.snapshot("post.comment", "comment.destroy")}>
        <Comments post={post} comments={comments} />
      </PolicyProvider>
    </>
  );
});
