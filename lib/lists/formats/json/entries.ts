import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text/excerpt";
import { readAddress } from "../fields/address";
import { holdsAddress } from "../fields/columns";
import { fieldKey, isOwnExport } from "../fields/export-fields";
import { readForeignRecord, readTerms } from "../fields/foreign-record";
import { readOwnRecord } from "../fields/own-record";
import { roleOf } from "../fields/roles";
import { namesAllowed } from "../fields/verdicts";
import type { Told } from "../format";
import { areLogFields, refuseLog } from "../not-lists";
import { type Outcome, Skip } from "../types";
import { type JsonObject, isObject, Records } from "./records";
import type { JsonValue } from "./values";

/** The fields under which AbuseIPDB, CrowdSec and the clouds put their lists. Any other might be an allow list. */
const LIST =
  /^(?:data|results?|items|entries|records|list|values|properties|regions|decisions|new|(?:ipv[46]|ip|address)?(?:prefixes|cidrs|addresses|ranges)|ips|ipv[46]|networks|(?:block|black|deny|ban)(?:list|ed|ned|s)?(?:ips)?)$/;

/** Finds the entries in JSON values: an address, an object with one, or an object with a list of them. */
export class JsonEntries {
  readonly #records: Records;
  /** The values before this one were the list of a document, which comes next. */
  #inDocument = false;

  constructor(private readonly told: Told) {
    this.#records = new Records(told.columns);
  }

  isList(name: string): boolean {
    const key = fieldKey(name);
    const role = this.told.columns?.get(key);
    return role === undefined ? LIST.test(key) : role === "address";
  }

  *read({ line, value, under }: JsonValue): Generator<Outcome, void, void> {
    const isDocument = under === undefined && this.#inDocument;
    this.#inDocument = under !== undefined;
    // cscli prints null for no decisions.
    if (value !== null || line > 1) yield* this.#entries(value, line, isDocument);
  }

  *#entries(value: unknown, line: number, isDocument = false): Generator<Outcome, void, void> {
    if (typeof value === "string") return yield readAddress(value.trim(), line);
    if (!isObject(value))
      return yield new Skip(
        line,
        `${quoted(JSON.stringify(value))} is neither an address nor an object with one.`,
        true,
      );

    const record = this.#records.of(value);
    const { keys, cells } = record;
    if (keys.includes("maskedip")) {
      const fields = new Map(keys.map((key, at) => [key, cells[at]!]));
      if (isOwnExport(fields)) return yield readOwnRecord(fields, line);
    }
    if (isObject(value.source) && ("decisions" in value || "scenario" in value))
      return yield* this.#decisions(value, line);
    if (!isDocument && !this.told.named && !this.told.columns && record.is(areLogFields)) refuseLog();

    const columns = record.columns();
    if (columns.some(({ role }) => role === "address")) {
      if (isDocument)
        throw new InputError(
          "file",
          `The object on line ${line} has both an address and a list. Name the list's field: NAME=ignore.`,
        );
      return yield nestedTerms(value, line) ?? readForeignRecord(columns, cells, line);
    }

    const lists = Object.entries(value).filter(([, field]) => typeof field === "object" && holdsAny(field));
    if (lists.length === 0 && !isDocument) {
      // Spamhaus ends its files with such an object.
      if (
        value.type === "metadata" ||
        Object.entries(value).some(
          ([name, field]) =>
            this.isList(name) && (field === null || (Array.isArray(field) && field.length === 0)),
        )
      )
        return;
      return yield new Skip(line, 'The object has no address in a field such as "ip" or "cidr".', true);
    }
    const terms = readTerms(
      columns,
      cells.map((cell) => (/^(?:ok$|[[{])/i.test(cell) ? "" : cell)),
      line,
    );
    if (terms instanceof Skip || Object.keys(terms.end).length > 0) {
      const cause = terms instanceof Skip ? terms.reason : "It gives them an end.";
      throw new InputError(
        "file",
        `The object on line ${line} sets terms for the addresses in it. ${cause} Put the terms in each entry, or name that field: NAME=ignore.`,
      );
    }
    for (const [name, list] of lists) yield* this.#list(name, list, line);
  }

  *#list(name: string, list: unknown, line: number): Generator<Outcome, void, void> {
    if (this.isList(name)) {
      for (const item of Array.isArray(list) ? list : [list]) yield* this.#entries(item, line);
    } else if (namesAllowed(name) || name === "deleted" || this.told.columns) {
      yield new Skip(line, `The addresses under ${quoted(name)} are not read as bans.`);
    } else {
      throw new InputError(
        "file",
        `The addresses are nested under ${quoted(name)} in the object on line ${line}, and may not be bans. If they are, name the columns: ${fieldKey(name).slice(0, 60)}=address.`,
      );
    }
  }

  /** Of a CrowdSec alert only the decisions block. Its source and events hold addresses too. */
  *#decisions({ decisions, scenario, simulated }: JsonObject, line: number): Generator<Outcome, void, void> {
    if (!Array.isArray(decisions) || decisions.length === 0)
      return yield new Skip(line, "The alert has no decision.");
    for (const decision of decisions as unknown[])
      yield* this.#entries(
        isObject(decision) ? { scenario, ...decision, ...(simulated === true && { simulated }) } : decision,
        line,
      );
  }
}

function holdsAny(value: unknown): boolean {
  if (typeof value === "string") return holdsAddress(value);
  return typeof value === "object" && value !== null && Object.values(value).some(holdsAny);
}

/** `{"ip": …, "details": {"until": …}}` would otherwise be a ban with no end. */
function nestedTerms(record: JsonObject, line: number): Skip | null {
  for (const [outer, field] of Object.entries(record)) {
    if (!isObject(field)) continue;
    const inner = Object.keys(field).find((name) =>
      /^(?:expires|duration|seconds|action|(?:in)?active)$/.test(roleOf(fieldKey(name))),
    );
    if (inner !== undefined)
      return new Skip(line, `${quoted(`${outer}.${inner}`)} may change the ban. Put it beside the address.`);
  }
  return null;
}
