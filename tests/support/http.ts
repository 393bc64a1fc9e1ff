import { type IncomingHttpHeaders, request } from "node:http";
import { text as readText } from "node:stream/consumers";

export interface RequestOptions {
  method?: string;
  key?: string;
  json?: unknown;
  body?: string | Buffer;
  headers?: Record<string, string>;
  /** The loopback address to connect from, such as 127.0.0.2. */
  from?: string;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests read whatever came
  json: any;
}

/** One request on a socket of its own. It follows no redirect and sends the path as it is. */
export function send(origin: string, path: string, options: RequestOptions = {}) {
  const { key, json, from, body = json === undefined ? undefined : JSON.stringify(json) } = options;
  const headers = {
    ...(key && { authorization: `Bearer ${key}` }),
    ...(json !== undefined && { "content-type": "application/json" }),
    ...options.headers,
  };
  const method = options.method ?? (body === undefined ? "GET" : "POST");
  return new Promise<Answer>((resolve, reject) => {
    request(origin, { path, method, headers, localAddress: from, agent: false }, (response) => {
      readText(response).then((text) => {
        const isJson = text !== "" && response.headers["content-type"]?.startsWith("application/json");
        resolve({
          status: response.statusCode!,
          headers: response.headers,
          text,
          json: isJson ? JSON.parse(text) : undefined,
        });
      }, reject);
    })
      .on("error", reject)
      .end(body);
  });
}

/** Signs in as the form does. `cookie` is set when that worked, and `error` when it did not. */
export async function signInOverHttp(
  origin: string,
  email: string,
  password: string,
  { code = "", ...options }: RequestOptions & { code?: string } = {},
) {
  const cookiesOf = ({ headers }: Answer) =>
    (headers["set-cookie"] ?? []).map((cookie) => cookie.split(";")[0]!);
  const csrf = await send(origin, "/api/auth/csrf", options);
  const answer = await send(origin, "/api/auth/callback/credentials", {
    ...options,
    body: new URLSearchParams({
      email,
      password,
      code,
      csrfToken: csrf.json.csrfToken,
      json: "true",
    }).toString(),
    headers: {
      ...options.headers,
      "content-type": "application/x-www-form-urlencoded",
      cookie: [...cookiesOf(csrf), options.headers?.cookie ?? ""].join("; "),
    },
  });
  return {
    answer,
    cookie: cookiesOf(answer).find((cookie) => cookie.includes("doorward.session=")),
    error: new URL(answer.json.url).searchParams.get("error"),
  };
}
