import type { EventFields } from "./event";
import { anyGlob } from "./glob";
import { normalPath } from "./normal-path";
import { sieveFor } from "./sieve";

/** Which events count. Any value of a list will do, and every list that is given must hold. */
export type Selector = {
  on: string[];
  method?: string[];
  path?: string[];
  exceptPath?: string[];
  /** Such as `404` or `4xx`. */
  status?: string[];
  agent?: string[];
  host?: string[];
};

export const DISTINCT_FIELDS = ["path", "user"] as const;
export type Distinct = (typeof DISTINCT_FIELDS)[number];

/** An event in the spelling that globs are held against. Each field is worked out once, and only if a test asks. */
class Spelling {
  #method: string | undefined;
  #path: string | undefined;
  #agent: string | undefined;

  constructor(readonly event: EventFields) {}

  get method(): string | undefined {
    return (this.#method ??= this.event.method?.toLowerCase());
  }

  get path(): string | undefined {
    return (this.#path ??= distinctValue(this.event, "path"));
  }

  get agent(): string | undefined {
    return (this.#agent ??= this.event.userAgent?.toLowerCase());
  }
}

type Test = (event: Spelling) => boolean;

function testsOf({ method, path, exceptPath, status, agent, host }: Selector): Test[] {
  const tests: Test[] = [];
  const add = (globs: string[] | undefined, testOf: (covers: (value: string) => boolean) => Test): void => {
    if (globs?.length) tests.push(testOf(anyGlob(globs)));
  };
  const statuses = status?.map((code) => code.replace(/xx$/i, "*"));
  add(
    statuses,
    (covers) =>
      ({ event }) =>
        event.status !== undefined && covers(String(event.status)),
  );
  add(method, (covers) => (event) => event.method !== undefined && covers(event.method));
  add(path, (covers) => (event) => event.path !== undefined && covers(event.path));
  add(exceptPath, (covers) => (event) => event.path !== undefined && !covers(event.path));
  add(agent, (covers) => (event) => event.agent !== undefined && covers(event.agent));
  add(
    host,
    (covers) =>
      ({ event }) =>
        event.host !== undefined && hostNames(event.host).some(covers),
  );
  return tests;
}

/** A server takes `Example.com.:443` for `example.com`, so adding a dot or a port must not hide a request. */
function hostNames(host: string): string[] {
  const given = host.toLowerCase();
  return [given, given.replace(/\.?(:\d{0,5})?$/, "")];
}

/** What `--distinct` counts once. An event without it counts nothing. */
export function distinctValue(event: EventFields, field: Distinct): string | undefined {
  if (field === "user") return event.user;
  return event.path === undefined ? undefined : normalPath(event.path).toLowerCase();
}

type Entry<Watch> = { watch: Watch; selector: Selector; tests: Test[] };
type Group<Watch> = { mayMatch: Test; entries: Entry<Watch>[] };

const SIEVED = ["path", "agent"] as const;

/** Most events match no watch. One look at the path rules out all that name paths, and one at the agent the like. */
function groupsOf<Watch>(all: Entry<Watch>[]): Group<Watch>[] {
  return [...SIEVED, undefined].flatMap((field) => {
    const entries = all.filter(({ selector }) => SIEVED.find((name) => selector[name]?.length) === field);
    if (entries.length === 0) return [];
    if (!field) return { entries, mayMatch: () => true };
    const passes = sieveFor(entries.flatMap(({ selector }) => selector[field]!));
    return { entries, mayMatch: (event: Spelling) => passes(event[field] ?? "") };
  });
}

const NONE: readonly never[] = [];

/**
 * Finds the watches that an event counts on.
 *
 *     const matcher = new Matcher(watches, (watch) => watch.selector);
 *     matcher.match("gate", { method: "POST", path: "/login" }); // the watches, each once
 */
export class Matcher<Watch> {
  readonly #byKind = new Map<string, Group<Watch>[]>();

  constructor(watches: Iterable<Watch>, selectorOf: (watch: Watch) => Selector | null) {
    const entries = [...watches].flatMap((watch) => {
      const selector = selectorOf(watch);
      return selector ? { watch, selector, tests: testsOf(selector) } : [];
    });
    for (const kind of new Set(entries.flatMap(({ selector }) => selector.on)))
      this.#byKind.set(kind, groupsOf(entries.filter(({ selector }) => selector.on.includes(kind))));
  }

  watchesKind(kind: string): boolean {
    return this.#byKind.has(kind);
  }

  match(kind: string, event: EventFields): readonly Watch[] {
    const spelling = new Spelling(event);
    let found: Watch[] | undefined;
    for (const { mayMatch, entries } of this.#byKind.get(kind) ?? NONE) {
      if (!mayMatch(spelling)) continue;
      for (const { watch, tests } of entries) {
        let passed = 0;
        while (passed < tests.length && tests[passed]!(spelling)) passed++;
        if (passed === tests.length) (found ??= []).push(watch);
      }
    }
    return found ?? NONE;
  }
}
