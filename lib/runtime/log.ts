import type { Logger } from "pino";
import { slot } from "./slot";

export const logSlot = slot<Logger>("log");

/** JSON lines on stderr. Pass a failure as `{ err }`; never pass a password, key, token or link. */
export const log = logSlot.get;
