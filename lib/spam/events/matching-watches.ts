import type { Watch } from "@/lib/db";
import { type Distinct, distinctValue, type EventFields, Matcher, type Selector } from "@/lib/events";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";
import { storeCannotServe } from "../attempts/count";
import { rulebookSlot, type SiteRules } from "../blocklist/rulebook";
import { selectorOf } from "../watches/selector";

/** The rulebook replaces a site's rules whenever a watch changes. */
const matchers = new WeakMap<SiteRules, Matcher<Watch>>();

export function matcherOf(siteId: string): Matcher<Watch> {
  const rules = rulebookSlot.get().site(siteId);
  let matcher = matchers.get(rules);
  if (!matcher) matchers.set(rules, (matcher = new Matcher(rules.watches.values(), selectorOf)));
  return matcher;
}

export function selectorsOf(siteId: string): Selector[] {
  return [...rulebookSlot.get().site(siteId).watches.values()].flatMap((watch) => selectorOf(watch) ?? []);
}

/** The site's watches that count this event. */
export function matchingWatches(siteId: string, kind: string, fields: EventFields): readonly Watch[] {
  const matched = matcherOf(siteId).match(kind, fields);
  return matched.length === 0 ? matched : matched.filter((watch) => canCount(watch, fields));
}

function canCount(watch: Watch, fields: EventFields): boolean {
  if (watch.distinct === null) return true;
  const cause = storeCannotServe(watch);
  if (!cause) return distinctValue(fields, watch.distinct as Distinct) !== undefined;
  raiseWarning({
    part: `watch ${watch.siteId} ${watch.name}`,
    message: `Events are not being counted: ${cause}.`,
    advice: "Give the store `distinct`, or set the watch without it.",
    lapsesMs: 60 * MINUTE,
  });
  return false;
}
