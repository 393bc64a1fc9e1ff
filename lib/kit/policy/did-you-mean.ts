/** A sentence that offers the nearest known name, or nothing when none is near. */
export function didYouMean(
  name: string,
  known: Iterable<string>,
  maxEdits: number = Math.max(2, Math.ceil(name.length / 2) - 1),
): string {
  let best: string | undefined;
  let limit = maxEdits + 1;
  for (const candidate of known) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < limit) [best, limit] = [candidate, distance];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

/** Adding, dropping or replacing a letter is one edit, and so is swapping two neighbours. */
function editDistance(from: string, to: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let line = 0; line < from.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const replace = above[column]! + (from[line] === to[column] ? 0 : 1);
      const swapped = from[line] === to[column - 1] && from[line - 1] === to[column];
      const swap = swapped ? twoAbove[column - 1]! + 1 : Infinity;
      row.push(Math.min(replace, swap, above[column + 1]! + 1, row[column]! + 1));
    }
    [twoAbove, above] = [above, row];
  }
  return above[to.length]!;
}
