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

export interface RawInput {
  value: unknown;
  /** Whether a field comes from a form or a query string, where a list of one, or of none, does not look like a list. */
  isFormField: (name: string) => boolean;
  /** Whether a field may belong to the state of `useActionState`, and so be no input at all. */
  mayBeState?: (name: string) => boolean;
}

export async function parse(schema: Schema, raw: RawInput): Promise<unknown> {
  let result = await schema["~standard"].validate(raw.value);
  const lists = (result.issues ?? []).flatMap((issue) => asList(issue, raw));
  const strays = (result.issues ?? []).flatMap(unknownKeys).filter((name) => raw.mayBeState?.(name));
  if (lists.length > 0 || strays.length > 0) {
    const kept = Object.entries(raw.value as object).filter(([name]) => !strays.includes(name));
    result = await schema["~standard"].validate(Object.fromEntries([...kept, ...lists]));
  }
  if (result.issues === undefined) return result.value;

  const fields = new Map<string, string[]>();
  for (const { path = [], message } of result.issues) {
    const field = path.map(nameOf).join(".");
    fields.set(field, [...(fields.get(field) ?? []), message]);
  }
  const sentences = [...fields].map(([field, [first]]) => (field === "" ? first : `${field}: ${first}`));
  throw invalidInput(sentences.join("; "), Object.fromEntries(fields));
}

function nameOf(step: NonNullable<Issue["path"]>[number]): string {
  return String(typeof step === "object" ? step.key : step);
}

/** A Standard Schema cannot be asked which fields are lists, but its issues say what it expected. */
function asList(issue: Issue, { value, isFormField }: RawInput): [name: string, list: unknown[]][] {
  const [name, deeper] = (issue.path ?? []).map(nameOf);
  if (name === undefined || deeper !== undefined || !isFormField(name)) return [];
  if (!("expected" in issue) || !/^(an )?array$/i.test(String(issue.expected))) return [];
  return [[name, [(value as Record<string, unknown>)[name] ?? []].flat()]];
}

/** The fields that a strict schema has no place for. */
function unknownKeys(issue: Issue): string[] {
  const isOwn = (issue.path ?? []).length === 0;
  return isOwn && "keys" in issue && Array.isArray(issue.keys) ? issue.keys.map(String) : [];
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
