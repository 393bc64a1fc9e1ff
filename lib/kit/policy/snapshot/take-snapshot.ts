import type { RuleRequest } from "../authorizer/authorizer-types.ts";
import type { Session } from "../authorizer/session.ts";
import { encode } from "../caching/codec.ts";
import { columnsOf, type Key } from "../conditions/key.ts";
import { ALL, type Node, type RuleNode } from "../conditions/node.ts";
import { constantOf } from "../conditions/prune.ts";
import type { Decision, Wording } from "../decisions/decision.ts";
import { MissingRecordError, PolicyError } from "../errors.ts";
import { now } from "../evaluation/answer.ts";
import { causesOf } from "../evaluation/judge.ts";
import { limitOf } from "../evaluation/limits.ts";
import { identify } from "../evaluation/record-results.ts";
import { startTrail } from "../evaluation/trail.ts";
import { recordKey, type Snapshot, type SnapshotEntry } from "./snapshot.ts";

export function takeSnapshot(session: Session, requests: readonly RuleRequest[]): Snapshot {
  const wanted = new Map<string, readonly object[] | undefined>();
  for (const request of requests) {
    if (typeof request === "string") wanted.set(request, wanted.get(request));
    else wanted.set(request[0], [...(wanted.get(request[0]) ?? []), ...request[1]]);
  }
  const entries = [...wanted].map(
    ([name, records]) => [name, encode(entryFor(session, name, records))] as const,
  );
  return { rules: Object.fromEntries(entries), ...(session.wording.nested === true ? { nested: true } : {}) };
}

function entryFor(session: Session, name: string, records: readonly object[] | undefined): SnapshotEntry {
  const plan = session.rulePlan(name);
  const answer = session.answerNow(plan);
  // Also when a pre-check has settled it, or the page would work for admins and fail for everyone else.
  if (records === undefined && (answer.runsCode || plan.kind === "record"))
    throw new MissingRecordError(name);
  if (!answer.runsCode) return { tree: forBrowser(answer.tree, answer.tree, session.wording) as RuleNode };

  const { key } = plan.policy;
  const decisions = new Map<string, Decision>();
  const seen = new Map<string, object>();
  for (const record of records!) {
    const id = recordKey(name, key, record);
    if (seen.has(id) && identify(seen.get(id)!) !== identify(record)) throw repeatedKey(name, key);
    seen.set(id, record);
    const causes = causesOf(now(answer.judge(record, startTrail()), name));
    decisions.set(id, session.decision(causes));
  }
  return { key, decisions };
}

function repeatedKey(rule: string, key: Key): PolicyError {
  return new PolicyError(
    `Two different records for "${rule}" have the same ${columnsOf(key).join(" and ")}, so one would get the ` +
      'other\'s answer. Give the policy every column of its key, as in { key: ["teamId", "userId"] }.',
  );
}

/** Adds the messages, and leaves out what only the server needs. */
function forBrowser(node: Node, origin: RuleNode, wording: Wording): Node {
  if (node.op === "rule") {
    const part = constantOf(node) === true ? ALL : forBrowser(node.part, node, wording);
    return {
      op: "rule",
      policy: node.policy,
      rule: node.rule,
      lineage: [],
      ...(limitOf(node) === undefined ? {} : { limit: limitOf(node) }),
      message: wording.ofRule(node),
      part,
    };
  }
  if (node.op === "because") {
    const { code, details } = node;
    const part = forBrowser(node.part, origin, wording);
    return { op: "because", code, details, message: wording.ofCode(origin, node), part };
  }
  if ("parts" in node) return { ...node, parts: node.parts.map((part) => forBrowser(part, origin, wording)) };
  return "part" in node ? { ...node, part: forBrowser(node.part, origin, wording) } : node;
}
