// SQL's three values, numbered so that AND is the minimum, OR the maximum and NOT is `TRUE - value`.

import type { PlainObject } from "../plain-object.ts";

export const FALSE = 0;
export const UNKNOWN = 1;
export const TRUE = 2;

export type Truth = number;
export type Test = (record: PlainObject) => Truth;
