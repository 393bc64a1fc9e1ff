// What a rule returns:
//
//   allOf(where({ authorId: user.id }, "not_owner"), user.confirmed || deny("unconfirmed"))

import { InvalidResultError } from "../errors.ts";
import { abandon, isPromise } from "../maybe-promise.ts";
import { ALL, join, negate, NONE, type Node } from "./node.ts";
import { parseWhere } from "./parse-where.ts";
import type { Where } from "./where-types.ts";

/** A reason as the type checker sees it. */
export interface ReasonType<Code extends string = string, Details = object | undefined> {
  code: Code;
  details: Details;
}

// Members that start with "~" exist for inference only.

/** Tells a nested `where` which row it filters. */
export interface Over<Row> {
  readonly "~row": (row: Row) => void;
}

export interface Condition<Row = unknown, Reason = ReasonType, NeedsRecord = true> {
  readonly "~row": (row: Row) => void;
  readonly "~reason": Reason;
  readonly "~needsRecord": NeedsRecord;
}

export interface Verdict<Reason = ReasonType> {
  readonly "~verdict": true;
  readonly "~reason": Reason;
}

export type Outcome<Row = unknown> = boolean | Verdict | Over<Row>;
export type ReasonOf<Result> = Result extends { "~reason": infer Reason } ? Reason : never;
export type Coded<Code extends string, Details> = [Code] extends [never] ? never : ReasonType<Code, Details>;
export type NeedsRecord<Result> = [Extract<Result, { "~needsRecord": true }>] extends [never] ? false : true;

type PartsOver<Row, Parts> = Parts | Over<NoInfer<Row>>[];

const NODE = Symbol.for("doorward.condition");

class Wrapped {
  declare readonly [NODE]: Node;

  constructor(node: Node) {
    this[NODE] = node;
  }
}

export function wrap<Result>(node: Node): Result {
  return new Wrapped(node) as Result;
}

/** The tree behind a boolean, a verdict or a condition. Anything else, however truthy, is an error. */
export function unwrap(outcome: unknown, source: string): Node {
  if (typeof outcome === "boolean") return outcome ? ALL : NONE;
  const node = (outcome as { [NODE]?: Node } | null | undefined)?.[NODE];
  if (node !== undefined) return node;
  abandon(outcome);
  const found = isPromise(outcome)
    ? "a promise (is an await missing?)"
    : outcome === null
      ? "null"
      : typeof outcome;
  throw new InvalidResultError(
    `${source}: expected a boolean, allow(), deny() or a condition, not ${found}.`,
  );
}

export function because(part: Node, code: string | undefined, details: object | undefined): Node {
  return code === undefined ? part : { op: "because", part, code, details };
}

export function allow(): Verdict<never> {
  return wrap(ALL);
}

/** A filter in Prisma's syntax, and the reason to give for a record that it does not match. */
export function where<Row, const Code extends string = never, Details extends object | undefined = undefined>(
  filter: NoInfer<Where<Row>>,
  code?: Code,
  details?: Details,
): Condition<Row, NoInfer<Coded<Code, Details>>> {
  return wrap(because(parseWhere(filter, "where"), code, details));
}

export function anyOf<Row, Parts extends Outcome<Row>[] = Outcome<Row>[]>(
  ...parts: PartsOver<Row, Parts>
): Condition<Row, ReasonOf<Parts[number]>, NeedsRecord<Parts[number]>> {
  return wrap(join("or", unwrapAll(parts, "anyOf")));
}

export function allOf<Row, Parts extends Outcome<Row>[] = Outcome<Row>[]>(
  ...parts: PartsOver<Row, Parts>
): Condition<Row, ReasonOf<Parts[number]>, NeedsRecord<Parts[number]>> {
  return wrap(join("and", unwrapAll(parts, "allOf")));
}

/** As in SQL, the opposite of unknown is unknown: a NULL passes neither a condition nor its negation. */
export function not<
  Row,
  Part extends Outcome<Row> = Outcome<Row>,
  const Code extends string = never,
  Details extends object | undefined = undefined,
>(
  part: Part | Over<NoInfer<Row>>,
  code?: Code,
  details?: Details,
): Condition<Row, NoInfer<Coded<Code, Details>>, NeedsRecord<Part>> {
  return wrap(because(negate(unwrap(part, "not")), code, details));
}

/** In place: the list is a rest parameter, which nobody else holds. */
function unwrapAll(parts: unknown[], source: string): Node[] {
  for (let index = 0; index < parts.length; index++) parts[index] = unwrap(parts[index], source);
  return parts as Node[];
}
