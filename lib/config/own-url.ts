/** Why this cannot be Doorward's own address. The value stays out of the message, since a URL may hold a password. */
export function ownUrlProblem(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    return "must be a URL that starts with http:// or https://";
  return url.pathname === "/" ? undefined : "must have no path: Doorward needs a host name of its own";
}
