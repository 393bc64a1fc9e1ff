// JSON that keeps dates, bigints, sets and maps, and that writes equal values the same way.
// Every array is a tag followed by its contents, so no data can pass for a tag.

import { isDecimal } from "../conditions/decimal.ts";
import { UnstableKeyError } from "../errors.ts";
import { isDate, isObject, isPlainObject } from "../plain-object.ts";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A class instance has a stable key if it has this property. */
export const cacheKey: unique symbol = Symbol.for("doorward.cacheKey");

export function encode(value: unknown): Json {
  return write(value, [], false);
}

/** Equal for two values only if a rule could not tell them apart. */
export function stableKey(value: unknown): string {
  return JSON.stringify(write(value, [], true));
}

function write(value: unknown, parents: readonly object[], asKey: boolean): Json {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (value === undefined) return ["undefined"];
  if (isDate(value)) return ["date", String(value.getTime())];
  if (!isObject(value)) throw unstable(`A ${typeof value}`, asKey);
  if (parents.includes(value)) throw unstable("A value that contains itself", asKey);

  const path = [...parents, value];
  const inner = (item: unknown): Json => write(item, path, asKey);
  if (asKey && cacheKey in value) {
    if (value[cacheKey] === undefined) throw unstable("An object whose cacheKey is undefined", asKey);
    return ["key", (value.constructor as { name: string } | undefined)?.name ?? "", inner(value[cacheKey])];
  }
  if (Array.isArray(value)) return ["array", ...Array.from(value, inner)];
  if (value instanceof Set) return ["set", ...Array.from(value, inner)];
  if (value instanceof Map) return ["map", ...Array.from(value, inner)];
  if (value instanceof Uint8Array) return ["bytes", ...value];
  if (asKey && isDecimal(value)) return ["decimal", value.toFixed()];
  if (isPlainObject(value)) {
    const keys = Object.keys(value).sort();
    return Object.fromEntries(keys.map((key) => [key, inner(value[key])]));
  }
  throw unstable("A class instance", asKey);
}

function unstable(what: string, asKey: boolean): UnstableKeyError {
  return new UnstableKeyError(
    asKey
      ? `${what} has no stable cache key. Use plain data, or give it a [cacheKey] property.`
      : `${what} cannot be cached or sent to the browser. Use plain data.`,
  );
}

const readers: Record<string, (contents: Json[]) => unknown> = {
  undefined: () => undefined,
  number: ([text]) => Number(text),
  bigint: ([text]) => BigInt(text as string),
  date: ([time]) => new Date(Number(time)),
  array: (items) => items.map(decode),
  set: (items) => new Set(items.map(decode)),
  map: (entries) => new Map(entries.map(decode) as [unknown, unknown][]),
  bytes: (bytes) => Uint8Array.from(bytes as number[]),
};

export function decode(json: Json): unknown {
  if (Array.isArray(json)) return readers[json[0] as string]!(json.slice(1));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([key, value]) => [key, decode(value)]));
}
