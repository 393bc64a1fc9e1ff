// Every member of a Prisma filter is optional, and the compiler refuses for such a type an object that has none of
// its members. A scope's type therefore holds an object for each pair of its row's columns, and a model that lacks
// both of a pair refuses it. Pairs, because a row's type may hold a computed value, or several flags and counts.

import type { Scope } from "../conditions/to-prisma.ts";

/** The members that every row has, with a value of this type. */
type Column<Row, Value> = {
  [Name in keyof Row]-?: Row[Name] extends Value | null ? Name : never;
}[keyof Row];

type Pairs<First, Any> = First extends string ? Pair<First, Exclude<Any, First>> : never;
type Pair<First extends string, Second> = Second extends string ? ColumnPair<First | Second> : never;

export type ColumnPair<Names extends string> = { [Name in Names]?: never };

export interface ScopeWith<Pairs extends object> extends Scope {
  AND: Pairs[];
}

type Fitting<Found extends object> = [Found] extends [never] ? Scope : ScopeWith<Found>;

/** A scope that does not fit the query of a model whose columns are clearly others. */
export type ScopeOf<Row> = unknown extends Row
  ? Scope
  : Fitting<Pairs<Column<Row, string | Date>, Column<Row, string | Date | number | bigint | boolean>>>;
