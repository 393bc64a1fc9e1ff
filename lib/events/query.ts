// A query string may hold a password or a token, so none is kept.

export function pathWithoutQuery(path: string): string {
  const end = path.search(/[?#]/);
  return end < 0 ? path : path.slice(0, end);
}

const QUOTED_OR_QUERY = /"(?:[^"\\]|\\.)*"?|\?\S*/gs;
const END_OF_QUOTED = /(?: HTTP\/[\d.]{1,3})?"?$/;

/** Cuts each query out of a log's line. Inside quotes one may hold spaces, so there it runs to the quote. */
export function lineWithoutQuery(line: string): string {
  if (!line.includes("?")) return line;
  return line.replace(QUOTED_OR_QUERY, (text) => {
    const start = text.indexOf("?");
    if (start <= 0) return start === 0 ? "" : text;
    return text.slice(0, start) + END_OF_QUOTED.exec(text.slice(-10))![0];
  });
}
