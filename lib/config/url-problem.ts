// Without a schema, so that a client of the API loads none. No message holds the value: a URL may hold a password.

export function urlProblem(text: string, protocols: string[]): string | undefined {
  if (URL.canParse(text) && protocols.includes(new URL(text).protocol.slice(0, -1))) return undefined;
  return `must be a URL that starts with ${protocols.map((protocol) => `${protocol}://`).join(" or ")}`;
}

/** Why this cannot be Doorward's own address. */
export function ownUrlProblem(text: string): string | undefined {
  const problem = urlProblem(text, ["http", "https"]);
  if (problem || new URL(text).pathname === "/") return problem;
  return "must have no path: Doorward needs a host name of its own";
}
