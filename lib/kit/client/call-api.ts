import { ClientError } from "./client-error.ts";

export interface ApiCall {
  url: URL;
  key: string;
  timeoutMs: number;
  /** Makes the call a POST. */
  body?: object;
  /** Tells Doorward's answer from any other. Default: it has a verdict. */
  expects?: (fields: Record<string, unknown>) => boolean;
}

export type Answer = Record<string, unknown>;

const hasVerdict = ({ blocked }: Answer): boolean => typeof blocked === "boolean";

/** Doorward's answer, or why there is none. */
export type Outcome = { answer: Answer } | { outage: ClientError };

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

function refusal(status: number, { error, message }: Record<string, unknown>): ClientError {
  if (status < 400) {
    return new ClientError("redirected", "Doorward's url redirects; give the final one.", { status });
  }
  const reason = typeof message === "string" ? `: ${message}` : ".";
  const code = typeof error === "string" ? error : "refused";
  return new ClientError(code, `Doorward refused the request with ${status}${reason}`, { status });
}

/** What a proxy answers while it has no route to Doorward, tires of waiting, or limits the rate. */
const PASSING = [404, 408, 429];

/** By its error code, or by its headers when `renderError` has reshaped the body. */
function isDoorwards(headers: Headers, { error }: Record<string, unknown>): boolean {
  if (typeof error === "string" && /^[a-z_]+$/.test(error)) return true;
  return (
    headers.get("content-type") === "application/json; charset=utf-8" &&
    headers.get("cache-control") === "no-store"
  );
}

/** Throws for other 3xx and 4xx: a wrong key or input will not pass by itself, so it must not count as an outage. */
export async function callApi({
  url,
  key,
  timeoutMs,
  body,
  expects = hasVerdict,
}: ApiCall): Promise<Outcome> {
  const signal = AbortSignal.timeout(timeoutMs);
  const init: RequestInit = {
    signal,
    cache: "no-store",
    redirect: "manual",
    headers: {
      authorization: `Bearer ${key}`,
      accept: "application/json",
      "content-type": "application/json",
    },
    ...(body !== undefined && { method: "POST", body: JSON.stringify(body) }),
  };

  let status: number | undefined;
  let headers = new Headers();
  let fields: Record<string, unknown> = {};
  let cause: unknown;
  try {
    const response = await fetch(url, init);
    ({ status, headers } = response);
    fields = parseObject(await response.text());
  } catch (error) {
    cause = error;
  }

  const outage = (code: string, message: string): Outcome => ({
    outage: new ClientError(code, message, { status, cause }),
  });
  if (status !== undefined && PASSING.includes(status) && !isDoorwards(headers, fields)) {
    return outage(
      "unavailable",
      `Something other than Doorward answered ${status}. If it lasts, check the url.`,
    );
  }
  if (status !== undefined && status >= 300 && status < 500) throw refusal(status, fields);
  if (status === 200 && expects(fields)) return { answer: fields };
  if (signal.aborted) return outage("timeout", `Doorward did not answer within ${timeoutMs} ms.`);
  if (status === undefined) return outage("unreachable", "Doorward could not be reached.");
  if (status >= 500) return outage("unavailable", `Doorward answered ${status}.`);
  return outage("bad_answer", "The answer is not one of Doorward's.");
}
