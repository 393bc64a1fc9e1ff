// Made-up data, kept in memory so that the example needs no database. A restart resets it.

export interface User {
  id: string;
  name: string;
  role: "reader" | "author" | "moderator";
}

export interface Post {
  id: string;
  authorId: string;
  title: string;
  body: string;
  published: boolean;
}

export interface Comment {
  id: string;
  postId: string;
  authorId: string;
  body: string;
}

export const users: User[] = [
  { id: "a", name: "Author A", role: "author" },
  { id: "b", name: "Author B", role: "author" },
  { id: "r", name: "Reader", role: "reader" },
  { id: "m", name: "Moderator", role: "moderator" },
];

const seed: { posts: Post[]; comments: Comment[] } = {
  posts: [
    { id: "1", authorId: "a", published: true, title: "Oiling a hinge", body: "One drop is enough." },
    { id: "2", authorId: "b", published: true, title: "Choosing a doormat", body: "Coarse outside." },
    { id: "3", authorId: "a", published: false, title: "Notes on locks", body: "Not finished yet." },
  ],
  comments: [{ id: "1", postId: "1", authorId: "b", body: "It stopped squeaking." }],
};

// Next.js bundles pages and routes separately, and they must all see the same rows.
export const data = ((globalThis as { blogData?: typeof seed }).blogData ??= seed);

export function nameOf(userId: string): string {
  return users.find(({ id }) => id === userId)?.name ?? "Unknown";
}
