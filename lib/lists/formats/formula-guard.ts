// A spreadsheet runs a cell that starts like a formula. One that is set to split at semicolons or tabs also
// starts a cell after each of those and after a line break, whatever the quotes say.
const CELL_START = String.raw`(^|[;\t\r\n])`;
// The apostrophe is here so that one of the text's own can be told from one that was added.
const RISKY = String.raw`(?= *["'=+\-@＝＋－＠])`;

const TO_GUARD = new RegExp(String.raw`${CELL_START}${RISKY}`, "g");
const GUARDED = new RegExp(String.raw`${CELL_START}'${RISKY}`, "g");

/** Puts an apostrophe wherever a spreadsheet could see the start of a formula. */
export function guardFormulas(text: string): string {
  const guarded = text.replace(TO_GUARD, "$1'");
  return /^[\t\r]/.test(text) ? `'${guarded}` : guarded;
}

/** The exact reverse of `guardFormulas`. */
export function unguardFormulas(text: string): string {
  return text.replace(/^'(?=[\t\r])/, "").replace(GUARDED, "$1");
}
