import { escapeRegExp } from "@/lib/text/escape-regexp";

/** Of each glob's text, enough to tell values apart. */
const TELLING = 24;
/** Past this, an expression would take long to compile. */
const MOST_GLOBS = 2000;

/**
 * One quick test in place of many globs. It passes every value in lower case that one of them covers, and few others:
 * the value must have the longest piece of some glob, and at its start or end if the glob has it there.
 */
export function sieveFor(globs: readonly string[]): (value: string) => boolean {
  if (globs.length > MOST_GLOBS) return () => true;
  const [starts, ends, middles]: [string[], string[], string[]] = [[], [], []];
  for (const glob of globs) {
    const pieces = glob.toLowerCase().split("*");
    const longest = pieces.reduce((best, piece) => (piece.length > best.length ? piece : best));
    if (longest === pieces[0]) starts.push(longest.slice(0, TELLING));
    else if (longest === pieces.at(-1)) ends.push(longest.slice(-TELLING));
    else middles.push(longest.slice(0, TELLING));
  }
  // As one expression, each would be tried at every character.
  const expressions = [...anyOf("^", starts, ""), ...anyOf("", ends, "$"), ...anyOf("", middles, "")];
  return (value) => {
    for (const expression of expressions) if (expression.test(value)) return true;
    return false;
  };
}

function anyOf(before: string, texts: string[], after: string): RegExp[] {
  const literals = [...new Set(texts)].map(escapeRegExp);
  return texts.length === 0 ? [] : [new RegExp(`${before}(?:${literals.join("|")})${after}`)];
}
