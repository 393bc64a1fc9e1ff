// Values that the manual's examples start from.

import type { Comment, Post, User } from "./lib/db";

export declare const user: User;
export declare const record: Post;
export declare const records: Post[];
export declare const reply: Comment;
