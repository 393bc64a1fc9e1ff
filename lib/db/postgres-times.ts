// PostgreSQL and JavaScript spell the years outside 1 to 9999 differently, and Prisma's adapter knows only one way.
import { PrismaPg } from "@prisma/adapter-pg";

type Connection = Awaited<ReturnType<PrismaPg["connect"]>>;
type Queryable = Pick<Connection, "queryRaw" | "executeRaw">;
type Query = Parameters<Queryable["queryRaw"]>[0];

/** Prisma's number for a column of type DateTime. */
const DATE_TIME = 10;
const EARLIEST = Date.UTC(-4712, 0);

export function timestampText(time: Date): string {
  const held = new Date(Math.max(time.getTime(), EARLIEST));
  const year = held.getUTCFullYear();
  const digits = String(year > 0 ? year : 1 - year).padStart(4, "0");
  return `${digits}${held.toISOString().slice(-20, -1)}${year > 0 ? "" : " BC"}`;
}

function isoText(text: string): string {
  const [, digits, rest, era] = /^(\d+)(-[^ +]+)( BC)?/.exec(text) ?? [];
  if (!digits || (digits.length === 4 && !era)) return text;
  const year = era ? 1 - Number(digits) : Number(digits);
  return `${year < 0 ? "-" : "+"}${String(Math.abs(year)).padStart(6, "0")}${rest}Z`;
}

function spelt(query: Query): Query {
  const { args, argTypes } = query;
  const isTime = (index: number): boolean => argTypes[index]?.scalarType === "datetime";
  if (!args.some((_, index) => isTime(index))) return query;
  const spell = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(spell) : value && timestampText(new Date(value as string));
  return {
    ...query,
    args: args.map((value, index) => (isTime(index) ? spell(value) : value)),
    argTypes: argTypes.map((type, index) => (isTime(index) ? { ...type, scalarType: "string" } : type)),
  };
}

function translating<T extends Queryable>(queryable: T): T {
  const [queryRaw, executeRaw] = [queryable.queryRaw.bind(queryable), queryable.executeRaw.bind(queryable)];
  queryable.executeRaw = (query) => executeRaw(spelt(query));
  queryable.queryRaw = async (query) => {
    const result = await queryRaw(spelt(query));
    result.columnTypes.forEach((type, column) => {
      if (type === DATE_TIME) for (const row of result.rows) row[column] &&= isoText(row[column] as string);
    });
    return result;
  };
  return queryable;
}

export class AnyYearAdapter extends PrismaPg {
  override async connect(): Promise<Connection> {
    const connection = translating(await super.connect());
    const begin = connection.startTransaction.bind(connection);
    connection.startTransaction = async (level) => translating(await begin(level));
    return connection;
  }
}
