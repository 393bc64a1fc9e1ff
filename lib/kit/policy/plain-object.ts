export type PlainObject = Record<string, unknown>;

/** An object literal from any realm, as opposed to an array, a date or another class's instance. */
export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isObject(value: unknown): value is PlainObject {
  return typeof value === "object" && value !== null;
}

/** `instanceof` alone misses a date from another realm, such as a `node:vm` sandbox. */
export function isDate(value: unknown): value is Date {
  return (
    value instanceof Date || (isObject(value) && Object.prototype.toString.call(value) === "[object Date]")
  );
}
