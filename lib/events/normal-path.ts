import { pathWithoutQuery } from "./query";

const NEEDS_WORK = /[?#%;]|\/[/.]|.\/$|^[^/]/;
const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;
/** The escapes of one character in UTF-8. Taken one by one, a bad escape cannot shield its neighbours. */
const ESCAPED =
  /%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}/gi;

/**
 * The one spelling of the many that reach a route: no query, decoded once, no `;parameters`, dot segments resolved,
 * and no repeated or trailing slash.
 */
export function normalPath(path: string): string {
  if (!NEEDS_WORK.test(path)) return path;
  const bare = pathWithoutQuery(path);
  if (bare !== "" && !NEEDS_WORK.test(bare)) return bare;
  const decoded = bare.replace(ORIGIN, "/").replace(ESCAPED, decode);
  const kept: string[] = [];
  for (const withParameters of decoded.split("/")) {
    const segment = withParameters.split(";", 1)[0]!;
    if (segment === "..") kept.pop();
    else if (segment !== "" && segment !== ".") kept.push(segment);
  }
  return `/${kept.join("/")}`;
}

function decode(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}
