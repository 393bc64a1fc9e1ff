//   const fields = auth.fields("post");
//   fields.redact(post);
//   prisma.post.update({ where: { id }, data: fields.permit("update", input, post) });

import { findPolicy } from "../authorizer/lookup.ts";
import type { Session } from "../authorizer/session.ts";
import { join, negate, NONE, type Node, type RuleNode } from "../conditions/node.ts";
import { constantOf, prune } from "../conditions/prune.ts";
import { toScope } from "../conditions/to-prisma.ts";
import type { Definition } from "../definition/definition.ts";
import { PolicyError } from "../errors.ts";
import type { Answer } from "../evaluation/answer.ts";
import { isObject, type PlainObject } from "../plain-object.ts";
import type { FieldAction, Fields } from "./field-types.ts";
import { rolesOf } from "./roles.ts";

export function createFields(session: Session, policy: Definition): Fields {
  const access = new FieldAccess(session, policy);
  return {
    roles: (record) => access.roles(record),
    permitted: (action, record) => access.permitted(action, record),
    select: (record) => access.select(record, [policy]) as Record<string, true>,
    redact: (record) => access.redact(record) as never,
    permit: (action, input, record) => pick(input as PlainObject, access.permitted(action, record)) as never,
    scope: (field) => toScope(access.rowsWith("show", field), policy.key, `${policy.name}.${field}`),
    assertReadable: (...fields) => access.assertReadable(fields),
  };
}

class FieldAccess {
  readonly #session: Session;
  readonly #policy: Definition;

  constructor(session: Session, policy: Definition) {
    this.#session = session;
    this.#policy = policy;
    rolesOf(policy);
  }

  roles(record: unknown): string[] {
    const holds = (answer: Answer): boolean =>
      record === undefined ? answer.constant === true : this.#session.allows(answer, record);
    return rolesOf(this.#policy)
      .roles.filter(({ plan }) => holds(this.#session.answerNow(plan)))
      .map(({ name }) => name);
  }

  permitted(action: FieldAction, record: unknown): string[] {
    const { fields, roles, guest } = rolesOf(this.#policy);
    if (record === undefined) return fields.filter((field) => this.#onEveryRow(action, field));
    const held = roles.filter(({ plan }) => this.#session.allows(this.#session.answerNow(plan), record));
    if (held.length > 0)
      return fields.filter((field) => held.some(({ grants }) => grants[action].has(field)));
    return fields.filter((field) => guest[action].has(field));
  }

  /** The rows on which a field is permitted. */
  rowsWith(action: FieldAction, field: string): Node {
    const { roles, guest } = rolesOf(this.#policy);
    const trees = (giving: boolean): Node[] =>
      roles
        .filter(({ grants }) => grants[action].has(field) === giving)
        .map(({ plan }) => this.#session.answerNow(plan).tree);
    const asGuest = guest[action].has(field) ? negate(join("or", trees(false))) : NONE;
    return prune(join("or", [...trees(true), asGuest]));
  }

  select(record: unknown, path: readonly Definition[]): PlainObject {
    const entries = this.permitted("show", record).flatMap((field): [string, unknown][] => {
      const related = this.#related(field);
      if (related === undefined) return [[field, true]];
      // Relations usually point both ways, so a policy is entered once.
      if (path.includes(related.#policy)) return [];
      const select = related.select(undefined, [...path, related.#policy]);
      return Object.keys(select).length === 0 ? [] : [[field, { select }]];
    });
    return Object.fromEntries(entries);
  }

  redact(record: PlainObject): PlainObject {
    if (!isObject(record)) throw new PolicyError("redact() takes a record.");
    const visible = pick(record, this.permitted("show", record));
    for (const [field, value] of Object.entries(visible)) {
      const related = this.#related(field);
      if (related === undefined || value === null) continue;
      const redact = (row: unknown): PlainObject => related.redact(row as PlainObject);
      visible[field] = Array.isArray(value) ? value.map(redact) : redact(value);
    }
    return visible;
  }

  assertReadable(fields: readonly string[]): void {
    const { name, lineage } = this.#policy;
    const origin: RuleNode = { op: "rule", part: NONE, policy: name, rule: "show", lineage };
    const causes = fields
      .filter((field) => !this.#onEveryRow("show", field))
      .map((field) => ({ op: "because", part: NONE, code: "unreadable_field", details: { field } }) as const)
      .map((label) => ({ origin, label, causes: [] }));
    if (causes.length > 0) throw this.#session.refusal(name, "show", causes);
  }

  #onEveryRow(action: FieldAction, field: string): boolean {
    return constantOf(this.rowsWith(action, field)) === true;
  }

  #related(field: string): FieldAccess | undefined {
    const name = rolesOf(this.#policy).relations.get(field);
    const session = this.#session;
    return name === undefined
      ? undefined
      : new FieldAccess(session, findPolicy(session.registry, session.options, name));
  }
}

function pick(source: PlainObject, fields: readonly string[]): PlainObject {
  return Object.fromEntries(
    fields.filter((field) => source[field] !== undefined).map((field) => [field, source[field]]),
  );
}
