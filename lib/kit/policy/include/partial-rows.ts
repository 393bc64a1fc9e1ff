// `include` leaves out the related rows that decide nothing for its rules. To another rule the rest look like all
// there are, so "no member is banned" would hold. A record does not say how it was loaded, so the authorizer remembers.

import { partsOf, readsOf, type Node, type RelationNode } from "../conditions/node.ts";
import { PolicyError } from "../errors.ts";
import type { Answer } from "../evaluation/answer.ts";
import { isObject } from "../plain-object.ts";

/** A test of a to-many relation. */
interface ListTest {
  path: readonly string[];
  node: RelationNode;
  /** Whether a row that is left out can turn a denial into a grant. */
  passesOnAbsence: boolean;
}

interface Loaded {
  /** The tests whose deciding rows were asked for. */
  tests: Set<string>;
  /** The fields that were asked for, or `undefined` if that may be all of them. */
  fields: Set<string> | undefined;
}

export class PartialRows {
  readonly #byPath = new Map<string, Loaded>();
  #doubts = new WeakMap<Node, ListTest[]>();

  note(trees: readonly Node[]): void {
    this.#doubts = new WeakMap();
    for (const { path, node } of trees.flatMap((tree) => listTests(tree))) {
      const loaded = this.#byPath.get(path.join(".")) ?? { tests: new Set(), fields: new Set() };
      this.#byPath.set(path.join("."), loaded);
      loaded.tests.add(textOf(node));
      const reads = readsOf(node.part);
      if (reads.length === 0) loaded.fields = undefined;
      for (const { field } of reads) loaded.fields?.add(field);
    }
  }

  /** For a record that has passed. */
  refuseDoubtfulGrant({ tree, name }: Answer, record: unknown): void {
    const doubt = this.#doubtsAbout(tree).find(({ path }) => {
      const { fields } = this.#byPath.get(path.join("."))!;
      return valuesAt(path, record).some((rows) => Array.isArray(rows) && !showsMore(rows, fields));
    });
    if (doubt === undefined) return;
    throw new PolicyError(
      `include() has loaded only some of "${doubt.path.join(".")}", and a row that it left out could deny. ` +
        `Name "${name}" in that include() too, or ask with a new authorizer about a record that is loaded whole.`,
    );
  }

  #doubtsAbout(tree: Node): ListTest[] {
    const doubts =
      this.#doubts.get(tree) ??
      listTests(tree).filter(
        ({ path, node, passesOnAbsence }) =>
          passesOnAbsence && this.#byPath.get(path.join("."))?.tests.has(textOf(node)) === false,
      );
    this.#doubts.set(tree, doubts);
    return doubts;
  }
}

function listTests(node: Node, above: readonly string[] = [], negated: boolean = false): ListTest[] {
  const path = "field" in node ? [...above, node.field] : above;
  const inner = partsOf(node).flatMap((part) => listTests(part, path, negated !== (node.op === "not")));
  if (node.op !== "some" && node.op !== "every") return inner;
  return [{ path, node, passesOnAbsence: negated === (node.op === "some") }, ...inner];
}

function textOf(node: Node): string {
  return JSON.stringify(node, (_key, value: unknown) => {
    if (typeof value === "bigint") return `${value}n`;
    return isObject(value) && value.op === "because" ? { part: value.part } : value;
  });
}

function valuesAt(path: readonly string[], record: unknown): unknown[] {
  const step = (values: unknown[], field: string): unknown[] =>
    values.flat().map((row) => (isObject(row) ? row[field] : undefined));
  return path.reduce(step, [record]);
}

/** A row with a field that `include` did not ask for was loaded in another way. */
function showsMore(rows: readonly unknown[], fields: ReadonlySet<string> | undefined): boolean {
  const [row] = rows;
  return fields !== undefined && isObject(row) && Object.keys(row).some((field) => !fields.has(field));
}
