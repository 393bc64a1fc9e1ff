import { holdsAddress, planColumns } from "../fields/columns";
import { fieldKey } from "../fields/export-fields";
import { type Column, type NamedColumns, roleOf } from "../fields/roles";
import { InputError } from "@/lib/errors";

export type JsonObject = Record<string, unknown>;

/** A JSON object as a row of a table. */
export interface JsonRecord {
  keys: string[];
  cells: string[];
  columns(): Column[];
  /** Asks about the keys once for all objects that have them. */
  is(test: (keys: string[]) => boolean): boolean;
}

type Shape = { keys: string[]; plans: Map<string, Column[]>; answer?: boolean };

const MOST_FIELDS = 2000;
const SHAPES_KEPT = 100;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A file's objects mostly have the same fields, so what those mean is worked out once. */
export class Records {
  readonly #shapes = new Map<string, Shape>();

  constructor(private readonly named: NamedColumns | undefined) {}

  of(object: JsonObject): JsonRecord {
    const names = Object.keys(object);
    if (names.length > MOST_FIELDS)
      throw new InputError(
        "file",
        "A JSON object has more than 2,000 fields. The file must be an array of entries.",
      );
    const values = Object.values(object);
    const shape = kept(this.#shapes, names.join("\n"), (): Shape => ({
      keys: names.map(fieldKey),
      plans: new Map(),
    }));
    const cells = values.map((value) =>
      typeof value === "string" ? value : value === null ? "" : JSON.stringify(value),
    );
    const columns = (): Column[] => {
      const kinds = values.map((value) =>
        typeof value === "string" && holdsAddress(value) ? "a" : typeof value === "object" ? "o" : "-",
      );
      return kept(shape.plans, kinds.join(""), () => this.#plan(names, shape.keys, kinds));
    };
    return { keys: shape.keys, cells, columns, is: (test) => (shape.answer ??= test(shape.keys)) };
  }

  #plan(names: string[], keys: string[], kinds: string[]): Column[] {
    const named = new Map(this.named);
    const isAddressKey = (key: string): boolean => (named.get(key) ?? roleOf(key)) === "address";
    // A list under "addresses" is not the address of its object.
    keys.forEach((key, at) => kinds[at] === "o" && isAddressKey(key) && named.set(key, "ignore"));
    // With no header to vouch for it, a field that merely holds an address is not one to block.
    const filled = keys.some(isAddressKey) ? kinds.flatMap((kind, at) => (kind === "a" ? [at] : [])) : [];
    return planColumns(names, new Set(filled), named);
  }
}

function kept<T>(cache: Map<string, T>, key: string, make: () => T): T {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    if (cache.size < SHAPES_KEPT && key.length < 2000) cache.set(key, value);
  }
  return value;
}
