import { jsonResponse } from "../http/json-response.ts";
import { refuseForeignPost } from "./cross-origin.ts";
import { bodyOf, type Failure } from "./failure.ts";
import type { Params, Route } from "./guard-types.ts";
import { fromEntries, type RawInput } from "./input.ts";
import { mark } from "../http/mark.ts";
import { readJsonBody } from "./read-body.ts";
import { markOf, PUBLIC, serve, type Guard } from "./serve.ts";

const MAX_BODY_BYTES = 1024 * 1024;

export function wrapRoute(guard: Guard): Route {
  const { config } = guard;
  const route = async (request: Request, context?: { params: Promise<Params> }): Promise<Response> => {
    const params = (await context?.params) ?? {};
    const call = { kind: "route", request } as const;
    const served = await serve(guard, {
      ...call,
      authorizer: () => {
        if (guard.access !== PUBLIC) refuseForeignPost(request);
        return config.authorizer(call);
      },
      rawInput: () => inputOf(guard, request, params),
      extra: [{ request, params }],
    });
    if (served.ok) return toResponse(served.value);
    return (await config.respond?.route?.(served.failure, served.call)) ?? failureResponse(served.failure);
  };
  return mark(route, markOf("route", guard));
}

// The path wins, so that a body cannot point the call at another record than its URL does.
async function inputOf({ config, options }: Guard, request: Request, params: Params): Promise<RawInput> {
  const limit = options.maxBodyBytes ?? config.maxBodyBytes ?? MAX_BODY_BYTES;
  const body = options.body === false ? {} : await readJsonBody(request, limit);
  const query = new URL(request.url).searchParams;
  const exact = { ...body, ...params };
  return {
    value: { ...fromEntries(query), ...exact },
    // A list that a write leaves out is a mistake, and taking it for an empty one would erase what is stored.
    isFormField: (name) => !Object.hasOwn(exact, name) && (query.has(name) || request.method === "GET"),
  };
}

function toResponse(value: unknown): Response {
  if (value instanceof Response) return value;
  return value === undefined ? new Response(null, { status: 204 }) : jsonResponse(value);
}

function failureResponse(failure: Failure): Response {
  return jsonResponse(bodyOf(failure), failure.status, { "Cache-Control": "no-store", ...failure.headers });
}
