const HERE = "http://doorward.invalid";

/** Where to go after signing in: the path that was asked for, as long as a browser would keep it on this origin. */
export function returnPath(asked: unknown): string {
  const url =
    typeof asked === "string" && asked.startsWith("/") && URL.canParse(asked, HERE)
      ? new URL(asked, HERE)
      : null;
  return url?.origin === HERE && !url.pathname.startsWith("//") ? url.pathname + url.search : "/spam-reports";
}
