import type { Watch } from "@/lib/db";
import type { Selector } from "@/lib/events";

const parsed = new WeakMap<object, Selector>();

/** Null for a watch that counts only the attempts that name it. */
export function selectorOf(watch: Pick<Watch, "selector">): Selector | null {
  if (watch.selector === null) return null;
  if (!parsed.has(watch)) parsed.set(watch, JSON.parse(watch.selector) as Selector);
  return parsed.get(watch)!;
}
