// Judges calls by the served document alone, as a generated client would.
import { z } from "zod";
import type { Answer } from "../../support/http";

/** Closes every object, so that a field which the document does not name is a failure here. */
function validator(document, schema) {
  const text = JSON.stringify({ ...schema, $defs: document.components.schemas }, (key, value) => {
    if (key === "$ref") return value.replace("#/components/schemas/", "#/$defs/");
    return value?.type === "object" && value.properties ? { ...value, additionalProperties: false } : value;
  });
  return z.fromJSONSchema(JSON.parse(text));
}

export function operationsOf(document) {
  return Object.entries<object>(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      name: `${method.toUpperCase()} ${path}`,
      pattern: new RegExp(`^${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "[^/]+")}$`),
    })),
  );
}

export function checkAnswer(document, operation, { status, headers, text, json }: Answer) {
  const response = operation.responses[status];
  if (!response) throw new Error(`${operation.name} does not list ${status}: ${text}`);
  if (!response.content) return void z.literal("").parse(text);
  const type = headers["content-type"]!.split(";")[0]!;
  if (!response.content[type]) throw new Error(`${operation.name} does not list ${type} for ${status}`);
  validator(document, response.content[type].schema).parse(json ?? text);
}

export function fitsRequest(document, operation, query: URLSearchParams, body: unknown) {
  const inQuery = (operation.parameters ?? []).filter((parameter) => parameter.in === "query");
  const schema = operation.requestBody?.content["application/json"].schema ?? {
    type: "object",
    properties: Object.fromEntries(inQuery.map(({ name, schema }) => [name, schema])),
    required: inQuery.filter(({ required }) => required).map(({ name }) => name),
  };
  const given = [...query].map(([name, text]) => [
    name,
    schema.properties[name]?.type === "integer" ? Number(text) : text,
  ]);
  return validator(document, schema).safeParse(body ?? Object.fromEntries(given)).success;
}
