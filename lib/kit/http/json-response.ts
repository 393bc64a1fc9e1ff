/** As `Response.json`, with a BigInt as text: a JSON number would lose digits in most readers. */
export function jsonResponse(body: unknown, status = 200, given: Record<string, string> = {}): Response {
  const text = JSON.stringify(body, (_key, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  ) as string | undefined;
  if (text === undefined) throw new TypeError(`A ${typeof body} cannot be sent as JSON.`);
  const headers = new Headers(given);
  if (!headers.has("content-type")) headers.set("content-type", "application/json");
  return new Response(text, { status, headers });
}
