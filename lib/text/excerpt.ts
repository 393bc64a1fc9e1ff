/** Makes text from a file safe to show on one line, in a terminal or in a comment, and shortens it. */
export function excerpt(text: string, length: number): string {
  const line = text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, " ").trim();
  // Half of a surrogate pair is not left behind.
  return line.length > length ? `${line.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, "")}…` : line;
}

/** A value as a message cites it. */
export function quoted(text: string): string {
  return `"${excerpt(text, 60)}"`;
}
