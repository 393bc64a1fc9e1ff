// The reader's own database module, as far as the manual's examples use it.

export interface User {
  id: string;
  admin: boolean;
  confirmed: boolean;
}

export interface Post {
  id: string;
  title: string;
  notes: string;
  authorId: string | null;
  published: boolean;
  archivedAt: Date | null;
  createdAt: Date;
  author?: User | null;
  comments?: Comment[];
}

export interface Comment {
  id: string;
  authorId: string;
  flagged: boolean;
  post?: Post;
}

interface Model<Row> {
  findMany(query?: object): Promise<Row[]>;
  findFirst(query: object): Promise<Row | null>;
  findFirstOrThrow(query: object): Promise<Row>;
  update(query: object): Promise<Row>;
  delete(query: object): Promise<Row>;
}

interface Client {
  post: Model<Post>;
  $extends(extension: object): Client;
}

export declare const prisma: Client;
export declare function hasSubscribers(post: Post): Promise<boolean>;
export declare function planOf(user: User): Promise<{ name: string; exports: boolean }>;
