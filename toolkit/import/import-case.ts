import { basename, resolve } from "node:path";
import { assemble } from "./assemble.js";
import { caseFiles } from "./case-files.js";
import type { Draft, DraftHalf } from "./draft.js";
import { Notes } from "./notes.js";
import type { ImportOptions } from "./options.js";
import { recognise } from "./sources.js";
import { checkDestination, NOTES_FILE, writeCase } from "./write-case.js";

const IDS_ON_TERMINAL = 5;

/** Makes a case folder from other formats' files. Returns the account of it that the user should read. */
export function importCase(paths: string[], options: ImportOptions): string {
  checkDestination(options.out, options.force ?? false, paths);
  const sources = paths.flatMap(recognise);
  const notes = new Notes();
  const draft = assemble(sources, options, notes);
  const origins = new Set(sources.map(({ file, format }) => `${basename(resolve(file))} (${format})`));
  const heading = `Imported from ${[...origins].join(", ")}.\n${contents(draft)}\n`;
  writeCase(options.out, caseFiles(draft), `${heading}\n${notes.format()}`);
  return `${heading}\n${notes.format(IDS_ON_TERMINAL)}\nWrote ${options.out}. Its ${NOTES_FILE} has these notes with every id.`;
}

function contents({ gas, power, periodsPerDay, units }: Draft): string {
  const counts = ({ tables }: DraftHalf) =>
    [...tables]
      .filter(([, rows]) => rows.length > 0)
      .map(([table, rows]) => `${table} ${rows.length}`)
      .join(", ");
  const lines = [gas && `Gas: ${counts(gas)}`, power && `Power: ${counts(power)}`];
  return [...lines, `Contract: units ${units.length}, periods a day ${periodsPerDay}`]
    .filter(Boolean)
    .join("\n");
}
