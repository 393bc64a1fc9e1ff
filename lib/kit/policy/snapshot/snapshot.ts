import { decode, stableKey, type Json } from "../caching/codec.ts";
import { present } from "../conditions/compile-field.ts";
import { columnsOf, type Key } from "../conditions/key.ts";
import type { RuleNode } from "../conditions/node.ts";
import { allowed, denied, type Decision, type Wording } from "../decisions/decision.ts";
import { MissingRecordError, PolicyError, UnknownRuleError } from "../errors.ts";
import { Answer, now } from "../evaluation/answer.ts";
import { causesOf } from "../evaluation/judge.ts";
import { startTrail } from "../evaluation/trail.ts";
import { isObject } from "../plain-object.ts";

/** Plain JSON: one user's answers to some rules. Its inside is not part of the API. */
export interface Snapshot {
  rules: Record<string, Json>;
  nested?: boolean;
}

export type SnapshotEntry = { tree: RuleNode } | { key: Key; decisions: Map<string, Decision> };

export interface SnapshotReader {
  can(rule: string, record?: object): boolean;
  decide(rule: string, record?: object): Decision;
}

// The server has already put each message on its node, so no catalogue travels.
const wording: Wording = { ofCode: (_origin, label) => label.message, ofRule: (origin) => origin.message! };

export function readSnapshot({ rules, nested }: Snapshot): SnapshotReader {
  const opened = new Map<string, Answer | Exclude<SnapshotEntry, { tree: RuleNode }>>();

  function open(rule: string): NonNullable<ReturnType<typeof opened.get>> {
    if (!opened.has(rule)) {
      if (!Object.hasOwn(rules, rule)) throw new UnknownRuleError("The snapshot", rule, Object.keys(rules));
      const entry = decode(rules[rule]!) as SnapshotEntry;
      opened.set(rule, "tree" in entry ? new Answer(entry.tree, false) : entry);
    }
    return opened.get(rule)!;
  }

  function decide(rule: string, record?: object): Decision {
    const entry = open(rule);
    if (entry instanceof Answer) {
      if (entry.allows(record)) return allowed();
      return denied(causesOf(now(entry.judge(record, startTrail()), rule)), { ...wording, nested });
    }
    const decision = entry.decisions.get(recordKey(rule, entry.key, record));
    if (decision !== undefined) return decision;
    throw new PolicyError(`The snapshot has no answer to "${rule}" for this record. Pass it with the rule.`);
  }

  function can(rule: string, record?: object): boolean {
    const entry = open(rule);
    return entry instanceof Answer ? entry.allows(record) : decide(rule, record).allowed;
  }

  return { can, decide };
}

export function recordKey(rule: string, key: Key, record: unknown): string {
  if (!isObject(record)) throw new MissingRecordError(rule);
  return stableKey(columnsOf(key).map((column) => present(column, record[column])));
}
