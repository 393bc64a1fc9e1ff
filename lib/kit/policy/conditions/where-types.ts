import type { Value } from "./node.ts";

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
  : NonNullable<Field> extends readonly (infer Related)[]
    ? ToMany<Related>
    : ToOne<NonNullable<Field>, Extract<Field, null>>;

interface Logic<Row> {
  AND?: Where<Row> | readonly Where<Row>[];
  OR?: readonly Where<Row>[];
  NOT?: Where<Row> | readonly Where<Row>[];
}

/** The part of Prisma's `where` that means the same in memory and in every database. */
export type Where<Row> = unknown extends Row
  ? Record<string, unknown>
  : { [Field in keyof Row]?: FieldFilter<Exclude<Row[Field], undefined>> } & Logic<Row>;
