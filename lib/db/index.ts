// What features use. It loads no driver, so the Next.js bundle holds neither Prisma nor a native module.
import { inFront } from "@/lib/runtime/in-front";
import { slot } from "@/lib/runtime/slot";
import type { ChangeFeed } from "./changes";
import { type Client, driverSlot } from "./driver";

export { announce, type Mirror, type Topic } from "./changes";
export { type Client, driverSlot } from "./driver";
export type * from "./generated/sqlite/client";

/** Empty in a command that serves nothing. */
export const feedSlot = slot<ChangeFeed>("change feed");

/** For reading. Every write goes through `transaction`. */
export function db(): Client {
  return driverSlot.get().reader;
}

/**
 * Runs `work` with no other writer on any instance, so what it reads through `tx` still holds when it writes.
 * Keep it short, and start no second transaction inside it. What it announces holds on this instance, in
 * both of its processes, by the time it resolves.
 */
export async function transaction<T>(work: (tx: Client) => Promise<T>): Promise<T> {
  const result = await driverSlot.get().write(work);
  await Promise.all([feedSlot.peek()?.catchUp(), catchUpInFront()]);
  return result;
}

export const catchUpInFront = inFront("catch up", () => feedSlot.peek()?.catchUp());

/** A filter for a JSON column whose object has this text under `name`. */
export function jsonHas(name: string, text: string): { path: string; equals: string } {
  // The clients' types differ here, and features are compiled against SQLite's.
  const path = driverSlot.get().provider === "sqlite" ? `$.${name}` : ([name] as unknown as string);
  return { path, equals: text };
}

/** A filter for `db()` that finds `text` as it is typed, wildcards too, whatever its ASCII case. */
export function containsText(text: string): { contains: string } {
  const filter = { contains: text.replace(/[\\%_]/g, "\\$&") };
  return driverSlot.get().provider === "sqlite" ? filter : Object.assign(filter, { mode: "insensitive" });
}
