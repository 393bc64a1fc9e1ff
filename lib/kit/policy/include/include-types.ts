import type { Scalar } from "../conditions/where-types.ts";

type Related<Field> = NonNullable<Field> extends readonly (infer Row)[] ? Row : NonNullable<Field>;

type RelationKey<Row> = {
  [Key in keyof Row]-?: string extends Row[Key]
    ? never
    : [Extract<Related<Row[Key]>, Scalar>] extends [never]
      ? Key
      : never;
}[keyof Row];

/**
 * Typed as if it loaded every relation of the row whole, so that Prisma's result can be passed to `can`.
 * Relations usually point both ways, so the type stops at the third level.
 */
export type Include<Row, Depth extends unknown[] = []> = unknown extends Row
  ? Record<never, never>
  : {
      [Key in RelationKey<Row>]: Depth["length"] extends 2
        ? true
        : [RelationKey<Related<Row[Key]>>] extends [never]
          ? true
          : { include: Include<Related<Row[Key]>, [...Depth, Key]> };
    };
