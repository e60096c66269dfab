/** Finds the time column of a table of profiles, under whatever name a spreadsheet or pandas gave it. */

import { findHeader, type HeaderPlace } from "../tables/layout.js";
import { looseName } from "../tables/names.js";
import { readSheet, type Sheet } from "../tables/sheet.js";
import { stampReadings } from "../time/stamp.js";

/** How far down the first row of data is looked for. */
const EARLY_LINES = 40;

const isStamp = (cell = "") => stampReadings(cell).length > 0;

/** A table of profiles. If its rows have time stamps, they stand first, under `time`, and there is no `period`. */
export function readProfileSheet(file: string, expected: string[], codePage?: string): Sheet {
  return withTimeFirst(readSheet(file, expected, codePage, findDatedHeader));
}

export function hasTimes(titles: string[]): boolean {
  return titles[0] === "time" && !titles.some((title) => looseName(title) === "period");
}

/** The line that names `time`, or else the last one above the time stamps. */
export function findDatedHeader(lines: string[]): HeaderPlace | undefined {
  const named = findHeader(lines, ["time"]);
  if (named.line !== undefined) return named;
  const filled = lines
    .slice(0, EARLY_LINES)
    .map((text, index) => ({ text, line: index + 1 }))
    .filter(({ text }) => !/^[\s,;|"]*(#\s|$)/.test(text));
  for (const [i, { text, line }] of filled.entries()) {
    const below = filled.slice(i + 1, i + 3);
    const delimiter = [";", "\t", "|", ","].find((mark) => {
      const dated = (row: string) => row.split(mark, 2).some((cell) => isStamp(cell.replaceAll('"', "")));
      return text.includes(mark) && !dated(text) && below.length > 0 && below.every((row) => dated(row.text));
    });
    if (delimiter) return { delimiter, line };
  }
  return undefined;
}

export function withTimeFirst(sheet: Sheet): Sheet {
  const { header, rows } = sheet;
  const names = header.cells.map((title) => (title.startsWith("#") ? "#" : looseName(title)));
  const early = (at: number) => rows.slice(0, EARLY_LINES).map(({ cells }) => cells[at] ?? "");
  const period = names.indexOf("period");
  // Beside numbered periods, a five-digit number is a multiplier or a count, and not a spreadsheet's date.
  const numbered = period >= 0 && rows.some(({ cells }) => /^1([.,]0+)?$/.test(cells[period]));
  const stamped = (at: number) =>
    at >= 0 &&
    names[at] !== "#" &&
    early(at).some((cell) => isStamp(cell) && !(numbered && /^[\d.,]+$/.test(cell)));
  const time = names.indexOf("time");
  const indexed = /^(|unnamed:?0|index)$/.test(names[0]) && early(0).every((cell) => /^\d{1,4}$/.test(cell));
  const found = [time, period, indexed ? 1 : 0].find(stamped) ?? (period < 0 ? time : -1);
  if (found < 0) return sheet;

  const split = time >= 0 && time !== found && early(time).every((cell) => /^\d\d?:\d\d/.test(cell));
  const dropped = [found, period, split ? time : -1, indexed ? 0 : -1];
  const rest = (cells: string[]) => cells.filter((_, at) => !dropped.includes(at));
  return {
    ...sheet,
    tab: sheet.tab && { ...sheet.tab, letters: [sheet.tab.letters[found], ...rest(sheet.tab.letters)] },
    header: { ...header, cells: ["time", ...rest(header.cells)] },
    rows: rows.map(({ line, cells }) => ({
      line,
      cells: [split ? `${cells[found]} ${cells[time] ?? ""}` : (cells[found] ?? ""), ...rest(cells)],
    })),
  };
}
