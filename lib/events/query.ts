// A query string may hold a password or a token, so none is kept.

export function pathWithoutQuery(path: string): string {
  const end = path.search(/[?#]/);
  return end < 0 ? path : path.slice(0, end);
}

/** nginx's `$args` is a query without its question mark. */
const QUERY_FIELD =
  /("(?:args|query|query_string|request_query|request_args|arg_\w+)"\s*:\s*")[^"\\]*(?:\\.[^"\\]*)*/g;
const END_OF_QUOTED = /(?: HTTP\/[\d.]{1,3})?"?$/;

/** Cuts each query out of a log's line. Inside quotes one may hold spaces, so there it runs to the quote. */
export function lineWithoutQuery(given: string): string {
  const line = given.includes("{") ? given.replace(QUERY_FIELD, "$1") : given;
  let kept = "";
  let from = 0;
  let open = line.indexOf('"');
  for (let mark = line.indexOf("?"); mark >= 0; mark = line.indexOf("?", from)) {
    let end = from;
    if (open >= 0 && open < from) open = line.indexOf('"', from);
    for (; open >= 0 && open < mark; open = line.indexOf('"', end)) end = endOfQuoted(line, open);
    kept += line.slice(from, mark);
    if (end > mark) kept += END_OF_QUOTED.exec(line.slice(Math.max(mark, end - 10), end))![0];
    from = end > mark ? end : endOfWord(line, mark);
  }
  return kept + line.slice(from);
}

/** Just past the quote that closes the one at `open`, or else the end of the line. */
function endOfQuoted(line: string, open: number): number {
  for (let at = line.indexOf('"', open + 1); at >= 0; at = line.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (line[at - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return line.length;
}

function endOfWord(line: string, start: number): number {
  const length = line.slice(start).search(/\s/);
  return length < 0 ? line.length : start + length;
}
