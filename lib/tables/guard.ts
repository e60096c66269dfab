/** How a formula starts in a spreadsheet, or a comment in our tables, after any earlier guards. */
const ACTIVE = /^'*[=+\-@\t\r#]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
export function guardText(text: string): string {
  return ACTIVE.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

/** The inverse of `guardText`. */
export function unguardText(cell: string): string {
  return cell.startsWith("'") && ACTIVE.test(cell) ? cell.slice(1) : cell;
}
