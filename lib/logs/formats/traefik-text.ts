// Traefik's text is the combined format and then a count, the router, the server and the duration:
//   … "GET / HTTP/1.1" 200 5 "-" "curl/8" 42 "web@docker" "http://172.18.0.3:80" 3ms
const END = / \d{1,20} (?:"[^"]{0,300}"|-) (?:"[^"]{0,300}"|-) \d{1,12}ms$/;
const START = /^(\S+ \S* \S+)" (\d{3}|-) \S+ "(.*?)" "/s;

/**
 * The request, status, referrer and user agent, from 1, of what follows the request's opening quote. Traefik escapes
 * no quote, so a user agent could otherwise pass its own end off as a forwarded address.
 */
export function traefikTail(rest: string): (string | undefined)[] | null {
  const end = rest.endsWith("ms") ? END.exec(rest) : null;
  if (end === null) return null;
  const start = START.exec(rest);
  return start ? [...start, rest.slice(start[0].length, end.index - 1)] : [rest, rest.split('"', 1)[0]];
}
