import fc from "fast-check";
import { allOf, anyOf, not, where } from "doorward/policy";

export const seed = Number(process.env.TEST_SEED ?? 20_261);
export const numRuns = Number(process.env.TEST_RUNS ?? 500);

const day = (n) => new Date(Date.UTC(2026, 0, n, 0, 0, 0, n));

// Few values, so that rows and conditions often meet.
const values = {
  authorId: fc.integer({ min: 1, max: 3 }),
  status: fc.constantFrom("draft", "Draft", "archived", "", "%"),
  published: fc.boolean(),
  views: fc.constantFrom(0n, 5n, 2n ** 53n + 1n, 2n ** 53n),
  score: fc.constantFrom(-1.5, 0, 0.1, 2),
  price: fc.constantFrom(0, 0.1, 9.99, 10),
  archivedAt: fc.integer({ min: 1, max: 3 }).map(day),
  suspended: fc.boolean(),
  votes: fc.integer({ min: 0, max: 2 }),
};
const orNull = (value) => fc.option(value, { freq: 3 });

export function drawRows() {
  const orgs = [true, false, null].map((suspended, index) => ({ id: index + 1, suspended }));
  const post = fc.record({
    authorId: orNull(values.authorId),
    status: orNull(values.status),
    published: values.published,
    views: orNull(values.views),
    score: orNull(values.score),
    price: orNull(values.price),
    archivedAt: orNull(values.archivedAt),
    orgId: orNull(fc.integer({ min: 1, max: 3 })),
  });
  const posts = fc.sample(post, { seed, numRuns: 40 }).map((row, index) => ({ ...row, id: index + 1 }));
  const comment = fc.record({ votes: orNull(values.votes), postId: fc.integer({ min: 1, max: 32 }) });
  const comments = fc
    .sample(comment, { seed, numRuns: 55 })
    .map((row, index) => ({ ...row, slug: `c${index}` }));
  return { orgs, posts, comments };
}

const one = (key, operand) => operand.map((value) => ({ [key]: value }));

function scalar(field, { nullable = true, ordered = true, listed = true } = {}) {
  const value = values[field];
  const operand = nullable ? orNull(value) : value;
  const operator = fc.oneof(
    one("equals", operand),
    one("not", operand),
    ...(listed ? ["in", "notIn"].map((key) => one(key, fc.array(value, { maxLength: 3 }))) : []),
    ...(ordered ? ["lt", "lte", "gt", "gte"].map((key) => one(key, value)) : []),
  );
  const operators = merged(operator);
  return one(
    field,
    fc.oneof(
      operand,
      operators,
      one(
        "not",
        operators.filter((drawn) => !("not" in drawn)),
      ),
    ),
  );
}

function merged(entry) {
  return fc.array(entry, { minLength: 1, maxLength: 2 }).map((entries) => Object.assign({}, ...entries));
}

/** With `empty`, also `{}` and `[]`, which Prisma misreads when they are nested. */
function filter(model, depth, empty, flat = false) {
  const inner = (related) => filter(related, depth - 1, empty, flat);
  const leaves = {
    post: () => [
      ...["authorId", "views", "score", "price", "archivedAt"].map((field) => scalar(field)),
      scalar("status", { ordered: false }),
      scalar("published", { nullable: false, ordered: false, listed: false }),
    ],
    org: () => [scalar("suspended", { ordered: false, listed: false })],
    comment: () => [scalar("votes")],
  }[model]();
  const leaf = fc.oneof(...leaves);
  if (depth === 0) return empty ? fc.oneof({ weight: 5, arbitrary: leaf }, fc.constant({})) : leaf;

  const self = inner(model);
  const list = fc.array(self, { minLength: empty ? 0 : 1, maxLength: 3 });
  const toMany = (related) => fc.oneof(...["some", "every", "none"].map((key) => one(key, related)));
  const toOne = (related) => fc.oneof(related, one("is", related), one("isNot", related));
  const relations = {
    post: () => [
      one("org", toOne(orNull(nonEmpty(inner("org"), empty)))),
      one("comments", toMany(inner("comment"))),
    ],
    org: () => [],
    comment: () => [],
  }[model]();
  if (model === "post" && empty) relations.push(one("org", fc.constantFrom({ is: {} }, { isNot: {} })));
  const logic = [one("AND", list), one("OR", list), one("NOT", list), one("NOT", self), one("AND", self)];
  return merged(fc.oneof(leaf, leaf, ...logic, ...(flat ? [] : [...relations, ...relations])));
}

// `org: {}` is refused, since it could as well be a scalar filter that lost its operators.
function nonEmpty(related, empty) {
  return empty ? related.filter((drawn) => Object.keys(drawn).length > 0) : related;
}

export const plainFilter = filter("post", 2, false);

/** A recipe for a condition: filters and booleans under anyOf, allOf and not. */
const recipeOf = (filters) =>
  fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      { weight: 4, arbitrary: one("where", filters) },
      one("constant", fc.boolean()),
      one("anyOf", fc.array(tie("node"), { maxLength: 3 })),
      one("allOf", fc.array(tie("node"), { maxLength: 3 })),
      one("not", tie("node")),
    ),
  })).node;

export const recipe = recipeOf(filter("post", 2, true));
/** Without relations. */
export const flatRecipe = recipeOf(filter("post", 2, true, true));

export function cook(step) {
  if ("where" in step) return where(step.where, "unmatched");
  if ("constant" in step) return step.constant;
  if ("not" in step) return not(cook(step.not));
  return "anyOf" in step ? anyOf(...step.anyOf.map(cook)) : allOf(...step.allOf.map(cook));
}

const assigned = (field, value) => one(field, fc.oneof(value, one("set", value)));
const arithmetic = (by) =>
  fc.oneof(...["increment", "decrement", "multiply", "divide"].map((key) => one(key, by)));
const org = fc.record({ id: fc.integer({ min: 1, max: 3 }) });

/** Prisma's `data` for a post. */
export const change = merged(
  fc.oneof(
    ...["authorId", "status", "views", "score", "price", "archivedAt"].map((field) =>
      assigned(field, orNull(values[field])),
    ),
    assigned("published", values.published),
    one("status", fc.constant(undefined)),
    one("authorId", arithmetic(values.authorId)),
    one("views", arithmetic(fc.constantFrom(1n, 5n))),
    one("score", arithmetic(fc.constantFrom(2, 0.1))),
    assigned("orgId", orNull(values.authorId)),
    one("org", fc.oneof(one("connect", org), fc.constant({ disconnect: true }))),
    one("comments", fc.constantFrom({ deleteMany: {} }, { create: [{ slug: "new", votes: 1 }] })),
  ),
).filter((data) => !("org" in data && "orgId" in data));
