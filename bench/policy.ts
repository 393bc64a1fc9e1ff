import assert from "node:assert/strict";
import { type Ability, AbilityBuilder } from "@casl/ability";
import { createPrismaAbility } from "@casl/prisma/runtime";
import { allOf, anyOf, createAuthorizer, definePolicy, where } from "doorward/policy";
import { alternate, printRatio, type Row } from "./measure";
import { anyOfRow } from "./policy-any-of";
import { makePosts, RESOURCES, side, type Post, type User } from "./policy-data";
import { typesRow } from "./policy-types";

type CaslAbility = Ability<[string, string | Post], object>;

const mayShow = (user: User, post: Post): boolean => post.published || post.authorId === user.id;
const mayUpdate = (user: User, post: Post): boolean => post.authorId === user.id && post.archivedAt === null;

// Ten resources with three rules each. CASL needs two entries for the `show` rule's alternatives, or one `OR`;
// it gets the `OR`, so that both sides have 30.
const policies = RESOURCES.map((name) =>
  definePolicy<{ user: User }>("application")
    .extend<Post, typeof name>(name)
    .rule("show", ({ user }) => anyOf(where({ published: true }), where({ authorId: user.id })))
    .rule("update", ({ user }) => allOf(where({ authorId: user.id }), where({ archivedAt: null })))
    .rule("destroy", ({ user }) => where({ authorId: user.id })),
);

function abilityFor(user: User): CaslAbility {
  const { can, build } = new AbilityBuilder<CaslAbility>(createPrismaAbility as never);
  for (const name of RESOURCES) {
    can("show", name, { OR: [{ published: true }, { authorId: user.id }] });
    can("update", name, { authorId: user.id, archivedAt: null });
    can("destroy", name, { authorId: user.id });
  }
  return build();
}

async function can(): Promise<void> {
  const user = { id: 1 };
  const posts = makePosts("post");
  const auth = createAuthorizer(policies, { user });
  const ability = abilityFor(user);
  for (const post of posts) {
    const right = [mayShow(user, post), mayUpdate(user, post)];
    assert.deepEqual([auth.can("post.show", post), auth.can("post.update", post)], right);
    assert.deepEqual([ability.can("show", post), ability.can("update", post)], right);
  }
  const passing =
    posts.filter((post) => mayShow(user, post)).length + posts.filter((post) => mayUpdate(user, post)).length;
  const ours = (): number => {
    let passed = 0;
    for (const post of posts)
      passed += Number(auth.can("post.show", post)) + Number(auth.can("post.update", post));
    return passed;
  };
  const theirs = (): number => {
    let passed = 0;
    for (const post of posts)
      passed += Number(ability.can("show", post)) + Number(ability.can("update", post));
    return passed;
  };
  const rates = await alternate(
    side(1500, 2000, ours, () => passing),
    side(300, 2000, theirs, () => passing),
    11,
    2,
  );
  printRatio("checks", rates, "/s", { atLeast: 5 });
}

async function authorizer(): Promise<void> {
  const [posts, notes, orders] = [makePosts("post"), makePosts("note"), makePosts("order")];
  const ours = (n: number): number => {
    const auth = createAuthorizer(policies, { user: { id: n % 7 } });
    const at = n % 1000;
    return (
      Number(auth.can("post.show", posts[at]!)) +
      Number(auth.can("note.update", notes[at]!)) * 2 +
      Number(auth.can("order.destroy", orders[at]!)) * 4
    );
  };
  const theirs = (n: number): number => {
    const ability = abilityFor({ id: n % 7 });
    const at = n % 1000;
    return (
      Number(ability.can("show", posts[at]!)) +
      Number(ability.can("update", notes[at]!)) * 2 +
      Number(ability.can("destroy", orders[at]!)) * 4
    );
  };
  const right = (n: number): number => {
    const [user, post] = [{ id: n % 7 }, posts[n % 1000]!];
    return (
      Number(mayShow(user, post)) + Number(mayUpdate(user, post)) * 2 + Number(post.authorId === user.id) * 4
    );
  };
  for (let n = 0; n < 7000; n++) assert.deepEqual([ours(n), theirs(n)], [right(n), right(n)]);
  const rates = await alternate(side(100_000, 1, ours, right), side(7000, 1, theirs, right), 11, 2);
  printRatio("requests", rates, "/s", { atLeast: 25 });
}

export const policyRows: Row[] = [
  {
    name: "can",
    does: "two rules of two conditions each, asked of 1,000 records on a built authorizer; CASL with @casl/prisma, on a built ability",
    run: can,
  },
  {
    name: "authorizer",
    does: "a new authorizer over 10 policies of 3 rules, then 3 different checks; CASL builds the same 30 rules and makes the same checks",
    run: authorizer,
  },
  anyOfRow,
  typesRow,
];
