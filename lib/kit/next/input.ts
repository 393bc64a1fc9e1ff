import { invalidInput } from "./failure.ts";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Validation<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A zod schema, or any other Standard Schema. Going by shape lets a host bring its own version of zod. */
export interface Schema<Given = unknown, Parsed = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Validation<Parsed> | Promise<Validation<Parsed>>;
    readonly types?: { readonly input: Given; readonly output: Parsed } | undefined;
  };
}

export async function parse(schema: Schema, value: unknown): Promise<unknown> {
  const result = await schema["~standard"].validate(value);
  if (result.issues === undefined) return result.value;

  const fields = new Map<string, string[]>();
  for (const { path = [], message } of result.issues) {
    const field = path.map((step) => String(typeof step === "object" ? step.key : step)).join(".");
    fields.set(field, [...(fields.get(field) ?? []), message]);
  }
  const sentences = [...fields].map(([field, [first]]) => (field === "" ? first : `${field}: ${first}`));
  throw invalidInput(sentences.join("; "), Object.fromEntries(fields));
}

/** A form or a query string as an object. A name that repeats gives a list. */
export function fromEntries(entries: Iterable<[string, unknown]>): Record<string, unknown> {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) {
    // React adds these to a form in order to find its action.
    if (name.startsWith("$ACTION_")) continue;
    if (!lists.has(name)) lists.set(name, []);
    lists.get(name)!.push(value);
  }
  return Object.fromEntries([...lists].map(([name, list]) => [name, list.length === 1 ? list[0] : list]));
}
