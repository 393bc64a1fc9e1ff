// The reader's own sign-in, as far as the manual's examples use it.

import type { User } from "./db";

export declare function currentUser(): Promise<User | null>;
export declare function userOf(authorization: string | null | undefined): Promise<User | null>;
