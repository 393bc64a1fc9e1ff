/** Prints rows in aligned columns. Names are other people's text, so control characters do not reach the terminal. */
export function printColumns(rows: string[][]): void {
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Control}/gu, " ")));
  const widths = cells[0]!.map((_, column) =>
    cells.reduce((width, row) => Math.max(width, row[column]!.length), 0),
  );
  for (const row of cells)
    console.log(
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join("  ")
        .trimEnd(),
    );
}
