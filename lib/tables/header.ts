import type { Field } from "./fields.js";
import type { Sheet } from "./layout.js";
import { looseName, nearest, quote } from "./names.js";
import type { Problems } from "./problems.js";

export type Columns = Record<string, Field<unknown>>;

/** A column with no name, or one for people's notes. */
export function isUnread(title: string): boolean {
  return /^(#|$|(name|description|notes?|comments?|remarks?)$)/i.test(title);
}

/** Where each of `columns` stands in the sheet. */
export function locateColumns(
  file: string,
  sheet: Sheet,
  columns: Columns,
  problems: Problems,
): Map<string, number> {
  const { line: row, cells: titles } = sheet.header;
  const names = Object.keys(columns);
  const byLooseName = new Map(names.map((name) => [looseName(name), name]));
  const positions = new Map<string, number>();
  const unknown: string[] = [];
  for (const [position, title] of titles.entries()) {
    const name = Object.hasOwn(columns, title) ? title : byLooseName.get(looseName(title));
    if (name === undefined) {
      if (!isUnread(title)) unknown.push(title);
    } else if (positions.has(name)) {
      problems.add({ file, row, column: name }, "The column appears twice.", "Remove one of them.");
    } else positions.set(name, position);
  }

  const absent = new Set(names.filter((name) => !positions.has(name)));
  for (const title of unknown) {
    const likely = nearest(title, absent) ?? nearest(title.replace(/[([].*/s, ""), absent);
    const fix =
      likely === undefined
        ? `Use one of ${names.join(", ")}; or start its name with # to keep it as a note.`
        : `Did you mean ${quote(likely)}?`;
    problems.add({ file, row, column: quote(title).slice(1, -1) }, "The table has no such column.", fix);
    if (likely !== undefined) absent.delete(likely);
  }
  for (const column of absent) {
    if (!columns[column].optional) {
      problems.add({ file, row, column }, "The column is missing.", "Add it to the header and to each row.");
    }
  }
  return positions;
}

/** Every value stands under a column name. A row of another length has probably slipped sideways. */
export function checkRowLengths(file: string, { header, rows, delimiter }: Sheet, problems: Problems): void {
  const width = header.cells.findLastIndex((title) => !isUnread(title)) + 1;
  for (const { line: row, cells } of rows) {
    const stray = cells.findIndex((cell, position) => cell !== "" && !header.cells[position]);
    if (stray >= 0) {
      const fix =
        delimiter === ","
          ? "Name the column, or look for a decimal comma in the row."
          : "Name the column, or remove the value.";
      problems.add(
        { file, row, column: `${stray + 1}` },
        `${quote(cells[stray])} stands under no column name.`,
        fix,
      );
    } else if (cells.length < width) {
      problems.add(
        { file, row, column: quote(header.cells[cells.length]).slice(1, -1) },
        `The row ends after ${cells.length} of ${width} cells.`,
        `Add the missing cells; an empty one still needs its ${quote(delimiter)}.`,
      );
    }
  }
}
