import type { Judgement, Node, Value } from "../conditions/node.ts";
import { TRUE } from "../conditions/truth.ts";
import { causesOf } from "../evaluation/judge.ts";
import { limitOf } from "../evaluation/limits.ts";
import { allowed, denied, type Decision, type Wording } from "./decision.ts";

export interface Trace {
  kind: "rule" | "preCheck" | "reason" | "condition";
  label: string;
  /** `unknown` is a comparison with NULL, which denies. */
  result: "true" | "false" | "unknown";
  steps: Trace[];
}

export interface Explanation extends Decision {
  trace: Trace;
  /** The trace, a line per step. */
  text: string;
}

const RESULTS = ["false", "unknown", "true"] as const;
const MARKS = { true: "✓", false: "✗", unknown: "?" };
const SYMBOLS = { equals: "=", lt: "<", lte: "≤", gt: ">", gte: "≥" };

export function explain(judgement: Judgement, wording: Wording): Explanation {
  const decision = judgement.truth === TRUE ? allowed() : denied(causesOf(judgement), wording);
  const trace = traceOf(judgement);
  return { ...decision, trace, text: lines(trace, "").join("\n") };
}

function traceOf({ node, truth, parts }: Judgement): Trace {
  const result = RESULTS[truth]!;
  const steps = parts.filter((part) => part.node.op !== "const" || "parts" in node).map(traceOf);
  if (node.op === "because") return { kind: "reason", label: `else ${node.code}`, result, steps };
  if (node.op !== "rule") return { kind: "condition", label: describe(node), result, steps };
  const limit = limitOf(node);
  if (limit !== undefined) return { kind: "preCheck", label: `limit ${limit}`, result, steps };
  const rule: Trace = { kind: "rule", label: `${node.policy}.${node.rule}`, result, steps };
  if (node.preCheck === undefined) return rule;
  return { ...rule, steps: [{ kind: "preCheck", label: `before ${node.preCheck}`, result, steps }] };
}

function describe(node: Node): string {
  switch (node.op) {
    case "const":
      return String(node.value);
    case "and":
      return "all of";
    case "or":
      return "any of";
    case "null":
      return `${node.field} is null`;
    case "in":
      return `${node.field} in [${node.values.map(show).join(", ")}]`;
    case "is":
    case "some":
    case "every":
      return `${node.field} ${node.op}`;
    default:
      return "field" in node ? `${node.field} ${SYMBOLS[node.op]} ${show(node.value)}` : node.op;
  }
}

function show(value: Value): string {
  return typeof value === "bigint" ? String(value) : JSON.stringify(value);
}

function lines({ label, result, steps }: Trace, indent: string): string[] {
  return [`${indent}${MARKS[result]} ${label}`, ...steps.flatMap((step) => lines(step, `${indent}  `))];
}
