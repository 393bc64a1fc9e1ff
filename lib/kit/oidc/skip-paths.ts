/** Something behind us might decode or strip these and so arrive at a path that is not skipped. */
const ambiguous = /%(2e|2f|5c|25)|;/i;

/** A pattern is an exact path, or ends in `/*` for that path and everything below it. */
export function skipMatcher(patterns: readonly string[]): (pathname: string) => boolean {
  const tests = patterns.map((pattern): ((pathname: string) => boolean) => {
    const base = pattern.replace(/\/\*$/, "");
    if (!pattern.startsWith("/") || base.includes("*")) {
      throw new TypeError(
        `The skip path "${pattern}" must start with / and may have * only as its last segment.`,
      );
    }
    return (pathname) => pathname === base || (base !== pattern && pathname.startsWith(`${base}/`));
  });
  return (pathname) => !ambiguous.test(pathname) && tests.some((test) => test(pathname));
}
