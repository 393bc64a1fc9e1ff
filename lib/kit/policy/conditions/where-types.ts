import type { Decimal } from "./decimal.ts";
import type { Value } from "./node.ts";

/** What a column holds, as against a relation. */
export type Scalar = Value | Decimal | Uint8Array;

interface Equality<Field> {
  equals?: Field;
  not?: Field | (ScalarFilter<Field> & { not?: never });
  in?: readonly NonNullable<Field>[];
  notIn?: readonly NonNullable<Field>[];
}

interface Range<Field> {
  lt?: Field;
  lte?: Field;
  gt?: Field;
  gte?: Field;
}

// Strings have no range: their order is the database's collation.
type ScalarFilter<Field> = [NonNullable<Field>] extends [number | bigint | Date]
  ? Equality<Field> & Range<NonNullable<Field>>
  : Equality<Field>;

interface ToMany<Related> {
  some?: Where<Related>;
  every?: Where<Related>;
  none?: Where<Related>;
}

type ToOne<Related, Null> =
  { is?: Where<Related> | Null; isNot?: Where<Related> | Null } | Where<Related> | Null;

type FieldFilter<Field> = [NonNullable<Field>] extends [Value]
  ? Field | ScalarFilter<Field>
  : ObjectFilter<NonNullable<Field>, Extract<Field, null>>;

// A Json column is a union with text in it. It takes no filter, and nor does a list of scalars.
type ObjectFilter<Field, Null> = string extends Field
  ? 0 extends 1 & Field
    ? unknown
    : never
  : [Field] extends [readonly (infer Related)[]]
    ? [Extract<Related, Scalar>] extends [never]
      ? ToMany<Related>
      : never
    : [Field] extends [Decimal]
      ? number | Null | ScalarFilter<number | Null>
      : [Field] extends [Uint8Array]
        ? Null | { equals?: Null; not?: Null }
        : ToOne<Field, Null>;

interface Logic<Row> {
  AND?: Where<Row> | readonly Where<Row>[];
  OR?: readonly Where<Row>[];
  NOT?: Where<Row> | readonly Where<Row>[];
}

/** The part of Prisma's `where` that means the same in memory and in every database. */
export type Where<Row> = unknown extends Row
  ? Record<string, unknown>
  : { [Field in keyof Row]?: FieldFilter<Exclude<Row[Field], undefined>> } & Logic<Row>;
