/**
 * The token in `Authorization: Bearer`. With `forwardedAccessToken`, a request that has no `Authorization`
 * at all may carry it as `X-Forwarded-Access-Token`; enable that only behind a proxy that sets the header.
 */
export function bearerToken(
  headers: { get(name: string): string | null | undefined },
  { forwardedAccessToken = false }: { forwardedAccessToken?: boolean } = {},
): string | undefined {
  const authorization = headers.get("authorization");
  if (typeof authorization === "string") return /^Bearer +(\S.*)$/i.exec(authorization.trim())?.[1];
  if (!forwardedAccessToken) return undefined;
  return headers.get("x-forwarded-access-token")?.trim() || undefined;
}

/** Replaced and not escaped, because RFC 6750 allows no quote or backslash in these values. */
function quote(value: string): string {
  return `"${value.replace(/[^ -~]|["\\]/g, " ").slice(0, 200)}"`;
}

/** The value of `WWW-Authenticate` for a 401. Leave `error` out when the request had no token. */
export function bearerChallenge({
  realm = "api",
  error,
  description,
}: { realm?: string; error?: string; description?: string } = {}): string {
  const parameters = Object.entries({ realm, error, error_description: description }).flatMap(
    ([name, value]) => (value === undefined ? [] : [`${name}=${quote(value)}`]),
  );
  return `Bearer ${parameters.join(", ")}`;
}
