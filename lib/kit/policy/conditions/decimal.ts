/** Prisma's `Decimal`, which a row may hold. */
export interface Decimal {
  cmp(other: number): number;
  toFixed(): string;
}

export function isDecimal(value: unknown): value is Decimal {
  return typeof value === "object" && Object.prototype.toString.call(value) === "[object Decimal]";
}
