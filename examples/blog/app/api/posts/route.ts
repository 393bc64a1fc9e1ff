import { route } from "../../../lib/guards";
import { listPosts } from "../../../lib/posts";

export const GET = route("post.list", {}, listPosts);
