export interface PolicyName {
  /** `admin/blogPost` */
  policy: string;
  /** `admin/blog-post` */
  path: string;
  /** `BlogPost` */
  type: string;
  /** `adminBlogPostPolicy`. The suffix keeps a name such as `class` or `package` legal. */
  variable: string;
}

/** Accepts `BlogPost`, `blogPost`, `blog-post` and `blog_post` alike. */
export function parsePolicyName(given: string): PolicyName {
  const segments = given.split("/");
  if (!segments.every((segment) => /^[a-z][a-z\d]*([-_][a-z\d]+)*$/i.test(segment))) {
    throw new Error(
      `"${given}" is not a policy name. Use letters and digits, as in post or admin/blog-post.`,
    );
  }
  const words = segments.map((segment) =>
    segment
      .replace(/([a-z\d])([A-Z])/g, "$1-$2")
      .toLowerCase()
      .split(/[-_]/),
  );
  const policy = words.map(camelCase).join("/");
  if (policy === "application") throw new Error('"application" is the base policy. Name a resource instead.');
  return {
    policy,
    path: words.map((parts) => parts.join("-")).join("/"),
    type: words.at(-1)!.map(capitalize).join(""),
    variable: camelCase([...words.flat(), "policy"]),
  };
}

function camelCase(words: readonly string[]): string {
  return words.map((word, index) => (index === 0 ? word : capitalize(word))).join("");
}

function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
