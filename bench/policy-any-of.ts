// CASL at its fastest: its own matcher, and an entry for each alternative, of which it tries no more than it must.

import assert from "node:assert/strict";
import { AbilityBuilder, createMongoAbility, type MongoAbility } from "@casl/ability";
import { anyOf, createAuthorizer, definePolicy, where } from "doorward/policy";
import { alternate, printRatio, type Row } from "./measure";
import { makePosts, RESOURCES, side, type Post, type User } from "./policy-data";

const may = (user: User, post: Post): boolean => post.published || post.authorId === user.id;

const policies = RESOURCES.map((name) =>
  definePolicy<{ user: User }>("application")
    .extend<Post, typeof name>(name)
    .rule("show", ({ user }) => anyOf(where({ published: true }), where({ authorId: user.id })))
    .rule("update", ({ user }) => where({ authorId: user.id }))
    .rule("destroy", ({ user }) => where({ authorId: user.id })),
);

function abilityFor(user: User): MongoAbility {
  const { can, build } = new AbilityBuilder(createMongoAbility);
  for (const name of RESOURCES) {
    can("show", name, { published: true });
    can(["show", "update", "destroy"], name, { authorId: user.id });
  }
  return build();
}

async function checks(posts: Post[]): Promise<void> {
  const user = { id: 1 };
  const [auth, ability] = [createAuthorizer(policies, { user }), abilityFor(user)];
  for (const post of posts) {
    assert.deepEqual(
      [auth.can("post.show", post), ability.can("show", post)],
      [may(user, post), may(user, post)],
    );
  }
  const passing = posts.filter((post) => may(user, post)).length;
  const ours = (): number => {
    let passed = 0;
    for (const post of posts) passed += Number(auth.can("post.show", post));
    return passed;
  };
  const theirs = (): number => {
    let passed = 0;
    for (const post of posts) passed += Number(ability.can("show", post));
    return passed;
  };
  const rates = await alternate(
    side(3000, 1000, ours, () => passing),
    side(300, 1000, theirs, () => passing),
    11,
    2,
  );
  printRatio("checks", rates, "/s", { atLeast: 10 });
}

async function requests(posts: Post[]): Promise<void> {
  const [notes, orders] = [makePosts("note"), makePosts("order")];
  const ours = (n: number): number => {
    const auth = createAuthorizer(policies, { user: { id: n % 7 } });
    const at = n % 1000;
    return (
      Number(auth.can("post.show", posts[at]!)) +
      Number(auth.can("note.show", notes[at]!)) +
      Number(auth.can("order.show", orders[at]!))
    );
  };
  const theirs = (n: number): number => {
    const ability = abilityFor({ id: n % 7 });
    const at = n % 1000;
    return (
      Number(ability.can("show", posts[at]!)) +
      Number(ability.can("show", notes[at]!)) +
      Number(ability.can("show", orders[at]!))
    );
  };
  const right = (n: number): number => 3 * Number(may({ id: n % 7 }, posts[n % 1000]!));
  const rates = await alternate(side(70_000, 1, ours, right), side(7000, 1, theirs, right), 11, 2);
  printRatio("requests", rates, "/s", { atLeast: 10 });
}

export const anyOfRow: Row = {
  name: "any-of",
  does: "a rule that is anyOf two conditions, among 30 rules in 10 policies: asked of 1,000 records, then a new authorizer and 3 checks in 3 policies; CASL with its own matcher and the same rules in 20 entries",
  async run() {
    const posts = makePosts("post");
    await checks(posts);
    await requests(posts);
  },
};
