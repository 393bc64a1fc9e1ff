//   { en: { "post.archived": "Archived on {date}.", signed_out: "Sign in first.", default: "No." } }

import { definitionOf } from "../definition/definition.ts";
import type { AnyPolicy } from "../definition/rule-types.ts";
import { isDate, isObject } from "../plain-object.ts";
import type { Wording } from "./decision.ts";

export type Message = string | ((details: never) => string);

/** Keys are `policy.code`, `code`, `policy.rule` or `default`. */
export type Catalogue = Readonly<Record<string, Message | undefined>>;

/** A catalogue per locale. The first one also answers for whatever another lacks. */
export type Messages = Readonly<Record<string, Catalogue>>;

const LAST_RESORT = "You are not allowed to do this.";

export function createWording(messages: Messages = {}, locale?: string, nested?: boolean): Wording {
  const catalogues = [locale, locale?.split("-")[0], Object.keys(messages)[0]].flatMap((name) =>
    name !== undefined && Object.hasOwn(messages, name) ? [messages[name]!] : [],
  );
  const find = (keys: readonly string[], details: object = {}): string | undefined => {
    for (const catalogue of catalogues) {
      const message = firstOf(catalogue, keys);
      if (message !== undefined) return render(message, details);
    }
    return undefined;
  };
  return {
    nested,
    ofCode: ({ lineage }, { code, details }) => find([...qualify(lineage, code), code], details),
    ofRule: ({ lineage, rule }) => find(qualify(lineage, rule)) ?? find(["default"]) ?? LAST_RESORT,
  };
}

/** The rules whose plain denial would get the default message. */
export function rulesWithoutMessage(policies: readonly AnyPolicy[], catalogue: Catalogue): string[] {
  return policies.map(definitionOf).flatMap(({ name, lineage, rules }) =>
    [...rules]
      .filter(([, { kind }]) => kind === "rule" || kind === "record")
      .filter(([rule]) => firstOf(catalogue, qualify(lineage, rule)) === undefined)
      .map(([rule]) => `${name}.${rule}`),
  );
}

function qualify(lineage: readonly string[], key: string): string[] {
  return lineage.map((policy) => `${policy}.${key}`);
}

function firstOf(catalogue: Catalogue, keys: readonly string[]): Message | undefined {
  return keys.map((key) => (Object.hasOwn(catalogue, key) ? catalogue[key] : undefined)).find(Boolean);
}

function render(message: Message, details: object): string {
  if (typeof message === "function") return message(details as never);
  return message.replace(/\{([\w.]+)\}/g, (placeholder, path: string) => {
    const value = path.split(".").reduce<unknown>((at, key) => (isObject(at) ? at[key] : undefined), details);
    return value === undefined ? placeholder : format(value);
  });
}

function format(value: unknown): string {
  if (isDate(value)) return value.toISOString();
  return Array.isArray(value) ? value.map(format).join(", ") : String(value);
}
