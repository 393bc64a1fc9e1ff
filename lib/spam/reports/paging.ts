import type { Prisma, SpamReport } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { LARGEST_COUNTER } from "./counter";

const ORDERS = {
  newest: { column: "createdAt", direction: "desc" },
  oldest: { column: "createdAt", direction: "asc" },
  counter: { column: "counter", direction: "desc" },
  address: { column: "rangeKey", direction: "asc" },
} as const;

export type Sort = keyof typeof ORDERS;
export const SORTS = Object.keys(ORDERS) as Sort[];

const VALUES = {
  createdAt: (text: string) => (/^-?\d{1,14}$/.test(text) ? new Date(Number(text)) : null),
  counter: (text: string) => (/^\d+$/.test(text) && Number(text) <= LARGEST_COUNTER ? Number(text) : null),
  rangeKey: (text: string) => (/^[\da-f]+$/.test(text) ? text : null),
};

export function orderOf(sort: Sort): Prisma.SpamReportOrderByWithRelationInput[] {
  const { column, direction } = ORDERS[sort];
  return [{ [column]: direction }, { id: direction }];
}

export function cursorAfter(sort: Sort, report: SpamReport): string {
  return Buffer.from(`${sort} ${report[ORDERS[sort].column].valueOf()} ${report.id}`).toString("base64url");
}

/**
 * What follows a cursor, as the stretches to read in turn: the ties of its row, then the rest. As one `OR` they
 * would have the database walk through every tie, and the rows of an import all share a time.
 */
export function remainderAfter(sort: Sort, cursor: string | undefined): Prisma.SpamReportWhereInput[] {
  if (cursor === undefined) return [{}];
  const { column, direction } = ORDERS[sort];
  const [name, text = "", id = ""] = Buffer.from(cursor, "base64url").toString().split(" ");
  const value = VALUES[column](text);
  if (name !== sort || value === null || !/^\d+$/.test(id) || Number(id) >= 2 ** 31) {
    throw new InputError("cursor", "is not a nextCursor of this list");
  }
  const past = direction === "asc" ? "gt" : "lt";
  return [{ [column]: value, id: { [past]: Number(id) } }, { [column]: { [past]: value } }];
}
