import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { nearest, quote } from "../tables/names.js";
import type { Problems } from "../tables/problems.js";
import type { Side } from "./types.js";

/** The names in a half's folder, without hidden files and spreadsheets' lock files. */
export function listHalf(caseFolder: string, side: Side): string[] {
  const file = join(caseFolder, side);
  try {
    return readdirSync(file)
      .filter((name) => !/^[.~]/.test(name))
      .sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const alone = `gridpipe ${side === "gas" ? "power" : "gas"}`;
    throw new InputError([
      code === "ENOENT"
        ? {
            file,
            cause: `The case has no ${side} half.`,
            fix: `Add this folder, or solve the other half alone with "${alone}".`,
          }
        : {
            file,
            cause: `The folder cannot be read (${code}).`,
            fix: "Check that it is a folder, and its permissions.",
          },
    ]);
  }
}

/** What people keep beside their tables, whatever its name is like. */
const NOTES = /\.(md|pdf|docx?|png|jpe?g|svg|html?)$|^change(s|log)(\.txt)?$/i;

/**
 * A table may be left out, so a mistyped file name would otherwise drop it in silence. Returns the
 * `known` files that seem to be `present` under another name.
 */
export function checkFileNames(
  folder: string,
  present: string[],
  known: string[],
  problems: Problems,
): string[] {
  const stem = (name: string) => name.replace(/\..*/s, "");
  const absent = new Map(known.filter((name) => !present.includes(name)).map((name) => [stem(name), name]));
  const misnamed: string[] = [];
  for (const name of present.filter((each) => !known.includes(each) && !NOTES.test(each))) {
    // The nearest of all names, so that lines.xlsx beside lines.csv is not taken for dc_lines.csv.
    const likely = absent.get(nearest(stem(name), known.map(stem)) ?? "");
    const report = (fix: string) =>
      problems.add({ file: join(folder, name) }, "This half has no file of this name.", fix);
    if (likely !== undefined) {
      report(`Did you mean ${quote(likely)}? Rename it, or save it in that form.`);
      misnamed.push(likely);
    } else if (/\.csv$/i.test(name)) report(`Move it away, or name it one of: ${known.join(", ")}.`);
  }
  return misnamed;
}
