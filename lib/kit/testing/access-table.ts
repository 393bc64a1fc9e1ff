//   expect(await accessTable({ author, guest }, { edit: ["post.update", post] })).toEqual({ edit: ["author"] });

import type { Optional, Question } from "../policy/authorizer/rule-names.ts";
import type { AnyPolicy, Authorizer, Decision, RecordOf } from "../policy/index.ts";
import { refuseUnknownOptions } from "../policy/options.ts";

type Row<P extends AnyPolicy, Name = Question<P>> = Name extends string
  ? readonly [rule: Name, ...record: Optional<RecordOf<P, Name>>]
  : never;

interface Decider {
  decide(rule: string, ...record: unknown[]): Promise<Decision>;
}

/** For each question, who is allowed, in the order of `people`. */
export async function accessTable<P extends AnyPolicy, Who extends string, What extends string>(
  people: Record<Who, Authorizer<P>>,
  questions: Record<What, NoInfer<Row<P>>>,
  options?: never,
): Promise<Record<What, Who[]>> {
  refuseUnknownOptions("accessTable()", options, []);
  const deciders = Object.entries(people as Record<string, unknown> as Record<string, Decider>);
  const rows = Object.entries(questions as Record<string, unknown> as Record<string, [string, ...unknown[]]>);
  const table: [string, string[]][] = [];
  for (const [what, [rule, ...record]] of rows) {
    const allowed: string[] = [];
    for (const [who, auth] of deciders) if ((await auth.decide(rule, ...record)).allowed) allowed.push(who);
    table.push([what, allowed]);
  }
  return Object.fromEntries(table) as Record<What, Who[]>;
}
