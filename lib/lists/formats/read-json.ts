import { InputError } from "@/lib/errors";
import { isAddress, readAddress } from "./address-field";
import { FIELD_NAMES, fieldKey, isOwnExport } from "./field-names";
import { readForeignRecord } from "./foreign-record";
import { JsonSplitter, type JsonValue } from "./json-values";
import { readOwnRecord } from "./own-record";
import { quoted } from "@/lib/text/excerpt";
import { Skip, type Outcome } from "./types";

/** Reads a JSON array or one value a line. A value is an address or an object with one. */
export async function* readJson(text: AsyncIterable<string>): AsyncGenerator<Outcome[]> {
  const splitter = new JsonSplitter();
  const read = (values: JsonValue[]): Outcome[] =>
    values.map(readValue).filter((outcome) => outcome !== null);
  for await (const chunk of text) yield read(splitter.push(chunk));
  yield read(splitter.end());
}

function readValue({ line, value }: JsonValue): Outcome | null {
  if (typeof value === "string") {
    const network = readAddress(value.trim(), line);
    return network instanceof Skip ? network : { line, network };
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return new Skip(
      line,
      `${quoted(JSON.stringify(value))} is neither an address nor an object with one.`,
      true,
    );
  }

  const fields = new Map<string, string>();
  for (const [name, field] of Object.entries(value)) {
    fields.set(
      fieldKey(name),
      typeof field === "string" ? field : field === null ? "" : JSON.stringify(field),
    );
  }
  if (isOwnExport(fields)) return readOwnRecord(fields, line);

  const named = FIELD_NAMES.address.filter((key) => fields.has(key));
  const addressKey =
    named.length > 1 ? (named.find((key) => isAddress(fields.get(key)!)) ?? named[0]) : named[0];
  if (addressKey === undefined || fields.get(addressKey)!.startsWith('["')) refuseNestedList(value, line);
  if (addressKey !== undefined) return readForeignRecord(fields, addressKey, line);
  // Spamhaus ends its files with such an object.
  if (fieldKey(fields.get("type") ?? "") === "metadata") return null;
  return new Skip(line, 'The object has no address in a field such as "ip" or "cidr".', true);
}

/** Which of a document's lists are to be blocked is not for an importer to guess: one may be an allow list. */
function refuseNestedList(value: object, line: number): void {
  const holdsAddress = (item: unknown): boolean =>
    (typeof item === "object" && item !== null ? Object.values(item) : [item]).some(
      (field) => typeof field === "string" && isAddress(field),
    );
  const [name] =
    Object.entries(value).find(([, field]) => Array.isArray(field) && field.some(holdsAddress)) ?? [];
  if (name !== undefined) {
    throw new InputError(
      "file",
      `The addresses are nested under ${quoted(name)} in the object on line ${line}. Import that array alone.`,
    );
  }
}
