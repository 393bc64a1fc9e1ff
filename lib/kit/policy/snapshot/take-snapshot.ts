import type { RuleRequest } from "../authorizer/authorizer-types.ts";
import type { Session } from "../authorizer/session.ts";
import { encode } from "../caching/codec.ts";
import { ALL, type Node, type RuleNode } from "../conditions/node.ts";
import { constantOf } from "../conditions/prune.ts";
import type { Decision, Wording } from "../decisions/decision.ts";
import { MissingRecordError } from "../errors.ts";
import { now } from "../evaluation/answer.ts";
import { causesOf } from "../evaluation/judge.ts";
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
  return { rules: Object.fromEntries(entries) };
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
  for (const record of records!) {
    const causes = causesOf(now(answer.judge(record, startTrail()), name));
    decisions.set(recordKey(name, key, record), session.decision(causes));
  }
  return { key, decisions };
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
