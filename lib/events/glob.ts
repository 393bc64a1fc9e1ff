/**
 * A test of whether any of the globs covers a whole value, which must be in lower case. `*` is any text. Each piece
 * between two stars is taken at its first place, so nothing is tried twice and the time is linear.
 */
export function anyGlob(globs: readonly string[]): (value: string) => boolean {
  const all = globs.map((glob) => glob.toLowerCase().split("*"));
  return (value) => {
    for (const pieces of all) if (covers(pieces, value)) return true;
    return false;
  };
}

function covers(pieces: string[], value: string): boolean {
  const first = pieces[0]!;
  if (pieces.length === 1) return value === first;
  const last = pieces[pieces.length - 1]!;
  if (!standsAt(first, value, 0) || !standsAt(last, value, value.length - last.length)) return false;
  let from = first.length;
  for (let index = 1; index < pieces.length - 1; index++) {
    const at = value.indexOf(pieces[index]!, from);
    if (at < 0) return false;
    from = at + pieces[index]!.length;
  }
  return from <= value.length - last.length;
}

/** Compares from the end, where pieces differ soonest: most paths start alike. */
function standsAt(piece: string, value: string, start: number): boolean {
  if (piece.length > value.length) return false;
  for (let at = piece.length - 1; at >= 0; at--)
    if (piece.charCodeAt(at) !== value.charCodeAt(start + at)) return false;
  return true;
}
