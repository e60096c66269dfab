import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { InputError } from "../../lib/errors.js";
import { checkEverything } from "../../toolkit/case/check.js";
import { copyOfSixBus, SIX_BUS } from "../support/folders.js";

/** A file's new content, or the text in it to replace and its replacement. */
export type Edit = string | Buffer | [string | RegExp, string];

export const TABLES = ["gas", "power"].flatMap((side) =>
  readdirSync(join(SIX_BUS, side))
    .filter((name) => name.endsWith(".csv"))
    .map((name) => `${side}/${name}`),
);

export const original = (path: string) => readFileSync(join(SIX_BUS, path), "utf8");

export function sixBusWith(edits: Record<string, Edit>) {
  const folder = copyOfSixBus();
  for (const [path, edit] of Object.entries(edits)) {
    const content = Array.isArray(edit) ? original(path).replace(...edit) : edit;
    if (Array.isArray(edit) && content === original(path)) throw new Error(`${path} has no ${edit[0]}`);
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function parsed(folder: string) {
  const { gas, power } = checkEverything(folder);
  return { gas: gas?.data, power: power?.data };
}

/** Each problem as `file:row:column cause fix`. */
export function problemsOf(folder: string, read: (folder: string) => unknown = checkEverything) {
  try {
    read(folder);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(
      ({ file, row = "", column = "", cause, fix }) =>
        `${relative(folder, file)}:${row}:${column} ${cause} ${fix}`,
    );
  }
}
