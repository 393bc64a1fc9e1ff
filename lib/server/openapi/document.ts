import { z } from "zod";
import { LETTING_IN } from "./letting-in";
import { MANAGEMENT } from "./management";
import { type Answer, FIELDS, type Operation, OPERATIONS } from "./operations";
import { SCHEMAS } from "./schemas";

const refTo = (name: string): string => `#/components/schemas/${name}`;
const failure = (description: string): Answer => ({ description, json: "Error" });

function mapValues<T>(object: Record<string, T>, map: (value: T, key: string) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

function embedded({ $schema, $id, ...schema }: z.core.JSONSchema.BaseSchema): z.core.JSONSchema.BaseSchema {
  return schema;
}

/** The parsed side has a number's limits. Where parsing gives what JSON cannot say, the given side is used. */
function fieldSchema(field: z.ZodType): object {
  const parsed = z.toJSONSchema(field, { io: "output", unrepresentable: "any" });
  return embedded(parsed.type === undefined ? z.toJSONSchema(field, { io: "input" }) : parsed);
}

function hasBody({ method }: Operation): boolean {
  return method !== "get" && method !== "delete";
}

function requestOf(operation: Operation): object {
  const { path, input, headers = {}, fields: meanings } = operation;
  const fields = Object.entries(input?.shape ?? {}).map(([name, field]) => ({
    name,
    in: path.includes(`{${name}}`) ? "path" : hasBody(operation) ? "body" : "query",
    required: !field.safeParse(undefined).success,
    description: meanings?.[name] ?? FIELDS[name],
    schema: fieldSchema(field),
  }));
  const parameters = [
    ...fields.filter((field) => field.in !== "body"),
    ...Object.entries(headers).map(([name, description]) => ({ name, in: "header", ...header(description) })),
  ];
  const inBody = fields.filter((field) => field.in === "body");
  const resets = (name: string): boolean =>
    operation.method === "patch" && input!.shape[name]!.safeParse(null).success;
  const properties = inBody.map(({ name, description, schema }) => [
    name,
    { description, ...(resets(name) ? { anyOf: [schema, { type: "null" }] } : schema) },
  ]);
  const schema = {
    type: "object",
    properties: Object.fromEntries(properties) as object,
    required: inBody.filter(({ required }) => required).map(({ name }) => name),
    ...(input?.def.catchall && { additionalProperties: false }),
  };
  return {
    ...(parameters.length > 0 && { parameters }),
    ...(inBody.length > 0 && {
      requestBody: { required: true, content: { "application/json": { schema } } },
    }),
  };
}

function header(description: string): object {
  return { description, schema: { type: "string" } };
}

function errorsOf(operation: Operation): Record<string, Answer> {
  const { open, input, headers } = operation;
  return {
    ...((input ?? headers) && { 400: failure("Bad input. The message names the field.") }),
    ...(!open && {
      401: { ...failure("No valid key or token."), headers: { "WWW-Authenticate": "A Bearer challenge." } },
      403: failure("The caller may not do this, or has no valid key and a blocked address."),
      503: failure("A service that the answer needs is down."),
    }),
    ...(hasBody(operation) && { 413: failure("The body is larger than 64 KB.") }),
    default: failure("Any other failure."),
  };
}

function responseOf({ description, json, text, headers }: Answer): object {
  const schema = json === "object" ? { type: "object" } : json && { $ref: refTo(json) };
  const content = {
    ...(schema && { "application/json": { schema } }),
    ...(text && { [text]: { schema: { type: "string" } } }),
  };
  return {
    description,
    ...(headers && { headers: mapValues(headers, header) }),
    ...((json ?? text) && { content }),
  };
}

function namedSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  // As input, objects stay open: a later release may add fields, and a generated client must accept them.
  return mapValues(z.toJSONSchema(registry, { io: "input", uri: refTo }).schemas, embedded);
}

export function openApiDocument(): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of [...OPERATIONS, ...LETTING_IN, ...MANAGEMENT]) {
    (paths[operation.path] ??= {})[operation.method] = {
      operationId: operation.id,
      summary: operation.summary,
      ...(operation.open && { security: [] }),
      ...requestOf(operation),
      responses: mapValues({ ...errorsOf(operation), ...operation.answers }, responseOf),
    };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Doorward",
      version: "1",
      description: "Counts attempts, and files, lists and clears the spam reports that block addresses.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: "/" }],
    security: [{ bearer: [] }, { key: [] }],
    paths,
    components: {
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer", description: "An API key or an OIDC token." },
        key: {
          type: "apiKey",
          in: "header",
          name: "X-Doorward-Key",
          description: "Wins over Authorization.",
        },
      },
      schemas: namedSchemas(),
    },
  };
}
