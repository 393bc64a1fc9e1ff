// The key of a count is "SITE WATCH WHO". No site, watch or address holds a space, and an abuser id is marked, so two
// keys cannot collide.
import type { Watch } from "@/lib/db";
import { ACCESS_LOG, GATE } from "@/lib/events";
import { selectorOf } from "../watches/selector";

export const abuser = (abuserId: string): string => `@${abuserId}`;

/** The gate and the access log see the same requests. Counted apart, a request that both see counts once. */
function countsLogApart(watch: Watch): boolean {
  const kinds = selectorOf(watch)?.on ?? [];
  return kinds.includes(GATE) && kinds.includes(ACCESS_LOG);
}

/** Joined once, since a text of many pieces is slow to hash. */
const prefixes = new WeakMap<Watch, string>();

export function keyOf(watch: Watch, who: string, kind?: string): string {
  if (kind === ACCESS_LOG && countsLogApart(watch)) return `${watch.siteId} ${watch.name}/log ${who}`;
  let prefix = prefixes.get(watch);
  if (prefix === undefined) prefixes.set(watch, (prefix = [watch.siteId, watch.name, ""].join(" ")));
  return prefix + who;
}

/** Every key under which a watch may count someone. */
export function keysOf(watch: Watch, who: string): string[] {
  return countsLogApart(watch) ? [keyOf(watch, who), keyOf(watch, who, ACCESS_LOG)] : [keyOf(watch, who)];
}
