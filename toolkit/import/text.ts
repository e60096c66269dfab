import { refuse } from "../../lib/errors.js";
import { MIB } from "../../lib/tables/text.js";

export const MAX_FILE_BYTES = 32 * MIB;
/** For JSON, XML and MATLAB's arithmetic. A MATLAB table may not hold another. */
export const MAX_DEPTH = 32;
/** MATLAB rows, XML tags or JSON values. Each takes far more memory than its few bytes. */
export const MAX_ITEMS = 1_000_000;

export function refuseSize(file: string, items: string): never {
  refuse({ file }, `The file has more than the limit of ${MAX_ITEMS} ${items}.`, "Import a smaller network.");
}

/** Returns a function that gives the line, from 1, of a position in `text`. */
export function lineFinder(text: string): (position: number) => number {
  let line = 1;
  let end = text.indexOf("\n");
  let last = 0;
  return (position) => {
    if (position < last) [line, end] = [1, text.indexOf("\n")];
    last = position;
    for (; end >= 0 && end < position; end = text.indexOf("\n", end + 1)) line++;
    return line;
  };
}
