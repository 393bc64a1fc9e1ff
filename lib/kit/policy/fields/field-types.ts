import type { Outcome } from "../conditions/condition.ts";
import type { Check } from "../definition/check-types.ts";
import type { RuleType } from "../definition/rule-types.ts";
import type { ScopeOf } from "../definition/scope-types.ts";

export type FieldAction = "show" | "create" | "update";
export type FieldName<Row> = unknown extends Row ? string : Row extends unknown ? keyof Row & string : never;

/** "all" is every column that is not restricted. A relation or a restricted column must be named. */
export type FieldSet<Row = unknown> =
  "all" | readonly FieldName<Row>[] | { allBut: readonly FieldName<Row>[]; plus?: readonly FieldName<Row>[] };

/** `write` stands for both `create` and `update`, and adds to them. */
export type PerAction<Value> = { [Action in FieldAction | "write"]?: Value };

export type Role<Context = object, Row = unknown, Rules extends RuleType = RuleType> = PerAction<
  FieldSet<Row>
> &
  (
    | { when: (context: Context, check: Check<Row, Rules, Context>) => Outcome<Row>; whenRecord?: never }
    | {
        whenRecord: (context: Context, record: Row, check: Check<Row, Rules, Context>) => Outcome<Row>;
        when?: never;
      }
  );

export interface FieldRules<Context = object, Row = unknown, Rules extends RuleType = RuleType> {
  /** What "all" means. A child policy inherits it. */
  columns?: readonly FieldName<Row>[];
  /** For each relation, the name of the policy whose fields apply to the related rows. */
  relations?: { [Relation in FieldName<Row>]?: string };
  /** Left out of "all", besides the parent's. `write` always has the key column, `createdAt` and `updatedAt`. */
  restricted?: PerAction<readonly FieldName<Row>[]>;
  roles?: Record<string, Role<Context, Row, Rules>>;
  /** For someone who holds no role. It is never merged with one. */
  guest?: PerAction<FieldSet<Row>>;
}

export type Select<Row = unknown> = { [Field in FieldName<Row>]?: true };

/** Any field may be gone, in related rows too. */
export type Redacted<Row> = { [Field in keyof Row]?: RedactedValue<Row[Field]> };

type RedactedValue<Value> = Value extends readonly (infer Item)[]
  ? RedactedValue<Item>[]
  : Value extends Date | Uint8Array | { toFixed(): string }
    ? Value
    : Value extends object
      ? Redacted<Value>
      : Value;

export interface Fields<Row = unknown> {
  /** The roles held for this record, or with no record those held for every record. A guest has none. */
  roles(record?: Partial<Row>): string[];
  /** The fields permitted on this record, or with no record those permitted on every record. */
  permitted(action: FieldAction, record?: Partial<Row>): FieldName<Row>[];
  /** A Prisma `select` of the readable fields, by the same measure. */
  select(record?: Partial<Row>): Select<Row>;
  /** A copy with the readable fields only. */
  redact<Given extends Partial<Row> & object>(record: Given): Redacted<Given>;
  /** A copy of the input with the writable fields only. `record` decides the roles, so never pass the input as it. */
  permit<Input extends object>(
    action: "create" | "update",
    input: Input,
    record?: Partial<Row>,
  ): Partial<Input>;
  /** The rows on which a field is readable. Put it beside any filter on that field. */
  scope(field: FieldName<Row>): ScopeOf<Row>;
  /** Throws `NotAuthorizedError` unless these are readable on every row. Call it before sorting by them. */
  assertReadable(...fields: FieldName<Row>[]): void;
}
