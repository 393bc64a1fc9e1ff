import { accessTable } from "@doorward/kit/testing";
import { expect, test } from "vitest";
import { authorizerFor } from ".";
import { data, users } from "../lib/data";

const people = {
  guest: authorizerFor(null),
  ...Object.fromEntries(users.map((user) => [user.name, authorizerFor(user)])),
};
const [published, , draft] = data.posts;

test("who may do what", async () => {
  const table = await accessTable(people, {
    "read A's post": ["post.show", published],
    "read A's draft": ["post.show", draft],
    "write a post": ["post.create", draft],
    "publish A's draft": ["post.publish", draft],
    "comment on A's draft": ["post.comment", draft],
    "delete B's comment": ["comment.destroy", data.comments[0]],
  });
  expect(table).toEqual({
    "read A's post": ["guest", "Author A", "Author B", "Reader", "Moderator"],
    "read A's draft": ["Author A"],
    "write a post": ["Author A", "Author B"],
    "publish A's draft": ["Author A"],
    "comment on A's draft": [],
    "delete B's comment": ["Author B", "Moderator"],
  });
});
